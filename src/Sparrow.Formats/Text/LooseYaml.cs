using System.Text;
using System.Text.RegularExpressions;

namespace Sparrow.Formats.Text;

/// <summary>Reads JSON, and YAML with the liberties that OpenCV's and yaml-cpp's readers allow and calibration files take.</summary>
internal static partial class LooseYaml
{
    public static YamlValue Read(TextFile file)
    {
        string content = SlashComment().Replace(file.Content, "");
        if (!JsonStart().IsMatch(content))
        {
            content = KeyWithoutSpace().Replace(content, "$1: ");
            content = ListLine().Replace(content, line => DecimalComma().Replace(line.Value, "$1.$2"));
            content = WithListsOnOneLine(content);
        }

        return YamlReader.Read(file with { Content = content }, keysMayRepeat: true);
    }

    /// <summary>YAML wants a list's later lines indented, which those readers do not. Every other line keeps its number.</summary>
    private static string WithListsOnOneLine(string content)
    {
        StringBuilder joined = new(content.Length + 1);
        int openBrackets = 0;
        int breaksOwed = 0;
        foreach (Range range in content.AsSpan().Split('\n'))
        {
            ReadOnlySpan<char> line = content.AsSpan(range);
            if (openBrackets > 0 || ListStart().IsMatch(line))
            {
                line = line.IndexOf('#') is int comment and >= 0 ? line[..comment] : line;
                openBrackets = Math.Max(openBrackets + line.Count('[') - line.Count(']'), 0);
            }

            joined.Append(line);
            breaksOwed++;
            if (openBrackets > 0)
            {
                joined.Append(' ');
            }
            else
            {
                joined.Append('\n', breaksOwed);
                breaksOwed = 0;
            }
        }

        return joined.ToString();
    }

    [GeneratedRegex(@"^ *//.*", RegexOptions.Multiline)]
    private static partial Regex SlashComment();

    [GeneratedRegex(@"\A(?>\s*#.*)*\s*\{")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^( *[A-Za-z][\w.]*):(?=\S)", RegexOptions.Multiline)]
    private static partial Regex KeyWithoutSpace();

    /// <summary>A key's list of numbers. One with quotes is left alone, since they may hold brackets.</summary>
    [GeneratedRegex(@"^ *[\w.]+: +\[[^""']*$")]
    private static partial Regex ListStart();

    /// <summary>Where a comma and a space part the items of a list, a comma with no space is a decimal comma.</summary>
    [GeneratedRegex(@"^[^#\n]*?, .*$", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex ListLine();

    [GeneratedRegex(@"(?<=[\[ ])(-?[0-9]+),([0-9]+([eE][-+]?[0-9]+)?)(?=, |,?$| *\])")]
    private static partial Regex DecimalComma();
}
