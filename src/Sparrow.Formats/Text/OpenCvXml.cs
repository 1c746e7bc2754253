using System.Xml;

namespace Sparrow.Formats.Text;

/// <summary>Reads the XML of OpenCV's <c>FileStorage</c> into the tree that its YAML gives, within the same limits.</summary>
internal sealed class OpenCvXml
{
    private const string RootTag = "<opencv_storage";

    /// <summary>The tag of an item of a list.</summary>
    private const string ItemTag = "_";

    private readonly string path;
    private readonly XmlReader xml;
    private int values;

    private OpenCvXml(string path, XmlReader xml)
    {
        this.path = path;
        this.xml = xml;
    }

    public static bool IsOne(TextFile file) => file.Content.Contains(RootTag, StringComparison.OrdinalIgnoreCase);

    /// <summary>Only the root element is read, so no document type or entity above it has any effect.</summary>
    public static YamlValue Read(TextFile file)
    {
        int start = file.Content.IndexOf(RootTag, StringComparison.OrdinalIgnoreCase);
        XmlReaderSettings settings = new() { LineNumberOffset = file.Content.AsSpan(0, start).Count('\n') };
        using StringReader text = new(file.Content[start..]);
        using XmlReader xml = XmlReader.Create(text, settings);
        try
        {
            xml.MoveToContent();
            return new OpenCvXml(file.Path, xml).ReadElement(depth: 0);
        }
        catch (XmlException error)
        {
            throw new InputException($"{file.Path}, line {error.LineNumber}", "is not valid XML; check that each tag is closed", error);
        }
    }

    /// <summary>Words that white space parts are a list.</summary>
    private YamlValue ReadElement(int depth)
    {
        YamlValue element = NewValue();
        if (depth > Limits.YamlDepth)
        {
            throw element.Error($"is nested deeper than the limit of {Limits.YamlDepth} levels");
        }

        List<YamlValue> items = [];
        List<(string, YamlValue)> entries = [];
        bool hasContent = !xml.IsEmptyElement;
        while (hasContent && xml.Read() && xml.NodeType != XmlNodeType.EndElement)
        {
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                string[] words = xml.Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
                items.AddRange(words.Select(word => NewValue() with { Scalar = word.Trim('"', ',') }));
            }
            else if (xml is { NodeType: XmlNodeType.Element, Name: ItemTag })
            {
                items.Add(ReadElement(depth + 1));
            }
            else if (xml.NodeType == XmlNodeType.Element)
            {
                entries.Add((xml.Name, ReadElement(depth + 1)));
            }
        }

        return items is [{ Scalar: not null } word] && entries.Count == 0 ? word : element with { Items = items, Entries = entries };
    }

    private YamlValue NewValue()
    {
        YamlValue value = new($"{path}, line {((IXmlLineInfo)xml).LineNumber}");
        values++;
        return values <= Limits.YamlValues ? value : throw value.Error($"holds more than the limit of {Limits.YamlValues} values");
    }
}
