namespace Sparrow.Formats.Text;

/// <summary>Mends a line that was typed with a tab among lines that are indented with spaces.</summary>
internal static class Indentation
{
    /// <summary>Such a line takes the indentation of the lines beside it in its block, unless they disagree.</summary>
    public static string Evened(string text)
    {
        if (text.Length > Limits.SettingsFileBytes || !text.Contains("\n\t") || !text.Contains("\n "))
        {
            return text;
        }

        string[] lines = text.Split('\n');
        return string.Join('\n', lines.Select((line, index) =>
        {
            if (!line.StartsWith('\t') || index == 0)
            {
                return line;
            }

            int above = OpensBlock(lines[index - 1]) ? 0 : Spaces(lines[index - 1]);
            int below = OpensBlock(line) || index + 1 == lines.Length ? 0 : Spaces(lines[index + 1]);
            bool isClear = above == below ? above > 0 : Math.Min(above, below) == 0;
            return isClear ? new string(' ', Math.Max(above, below)) + line.TrimStart() : line;
        }));
    }

    private static int Spaces(string line) => Math.Max(line.AsSpan().IndexOfAnyExcept(' '), 0);

    private static bool OpensBlock(string line) => line.Split('#')[0].TrimEnd().EndsWith(':') || line.Contains(": !!");
}
