using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sparrow.Formats.Text;

/// <summary>Reads a file's first YAML document, within the limits on nesting and size. Tags are ignored.</summary>
internal sealed partial class YamlReader
{
    private readonly Dictionary<AnchorName, (YamlValue Value, int Size)> anchors = [];
    private readonly string path;
    private readonly Parser parser;
    private readonly bool keysMayRepeat;
    private int values;

    private YamlReader(string path, TextReader text, bool keysMayRepeat)
    {
        this.keysMayRepeat = keysMayRepeat;
        this.path = path;
        parser = new(text);
    }

    /// <param name="file">The text.</param>
    /// <param name="keysMayRepeat">Whether a repeated key is refused only when it is looked up.</param>
    public static YamlValue Read(TextFile file, bool keysMayRepeat = false)
    {
        using StringReader text = new(OpenCvDirective().Replace(file.Content, ""));
        YamlReader reader = new(file.Path, text, keysMayRepeat);
        try
        {
            reader.parser.Consume<StreamStart>();
            return reader.parser.TryConsume<DocumentStart>(out _) ? reader.ReadValue(depth: 0) : new(file.Path);
        }
        catch (YamlException error)
        {
            throw new InputException(
                reader.At(error.Start), $"is not valid YAML; check its indentation, brackets and quotes ({error.Message})", error);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            // The library's scanner reports some unclosed brackets and malformed tags in these ways.
            throw new InputException(reader.At(reader.parser.Current?.End ?? Mark.Empty), "is not valid YAML from here on", error);
        }
    }

    /// <summary>OpenCV starts its files with "%YAML:1.0", which is not YAML.</summary>
    [GeneratedRegex(@"^ *%YAML.*", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex OpenCvDirective();

    private YamlValue ReadValue(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        YamlValue value = new(At(start.Start));
        if (depth > Limits.YamlDepth)
        {
            throw value.Error($"is nested deeper than the limit of {Limits.YamlDepth} levels");
        }

        int valuesBefore = values;
        values++;
        value = start switch
        {
            Scalar scalar => value with { Scalar = scalar.Value },
            SequenceStart => value with { Items = ReadItems(depth + 1) },
            MappingStart => value with { Entries = ReadEntries(depth + 1) },
            AnchorAlias alias when anchors.ContainsKey(alias.Value) => Repeat(anchors[alias.Value]),
            _ => throw value.Error("an alias names no anchor before it"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } node)
        {
            anchors[node.Anchor] = (value, values - valuesBefore);
        }

        return values <= Limits.YamlValues
            ? value
            : throw new InputException(At(start.Start), $"holds more than the limit of {Limits.YamlValues} values");
    }

    private YamlValue Repeat((YamlValue Value, int Size) anchor)
    {
        values += anchor.Size;
        return anchor.Value;
    }

    private List<YamlValue> ReadItems(int depth)
    {
        List<YamlValue> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(depth));
        }

        return items;
    }

    private List<(string, YamlValue)> ReadEntries(int depth)
    {
        List<(string, YamlValue)> entries = [];
        HashSet<string> keys = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlValue key = ReadValue(depth);
            string name = key.Scalar ?? throw key.Error("a key must be plain text");
            if (!keys.Add(name) && !keysMayRepeat)
            {
                throw key.Error($"{Numbers.Quote(name)} is given twice");
            }

            entries.Add((name, ReadValue(depth)));
        }

        return entries;
    }

    private string At(Mark mark) => $"{path}, line {mark.Line}";
}
