using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>A calibration file as lines and as a tree of keys. Each is parsed once, when a format first asks for it.</summary>
internal sealed partial class CalibrationText(TextFile file, ILogger logger)
{
    /// <summary>One more than DSO's format has, so that a line too many is seen.</summary>
    private const int FirstRowCount = 5;

    public TextFile File => file;

    /// <summary>Told of guesses.</summary>
    public ILogger Logger => logger;

    /// <summary>From the first line of numbers on, so without a title. Split as they are asked for.</summary>
    public IEnumerable<TextLine> Rows => file.Lines().SkipWhile(line => line.IsHeading || line.NumberCount < 2);

    /// <summary>The first few of them, which tell the formats of plain lines apart.</summary>
    public TextLine[] FirstRows => field ??= [.. Rows.Take(FirstRowCount)];

    /// <summary>The keys of YAML, JSON or OpenCV's XML; an empty map for a file of plain lines.</summary>
    public YamlValue Tree => field ??= OpenCvXml.IsOne(file) ? OpenCvXml.Read(file) : HasKeys() ? LooseYaml.Read(file) : new(file.Path);

    [GeneratedRegex(@"^[ {]*""?[A-Za-z][\w.]*""? *:", RegexOptions.Multiline)]
    private static partial Regex Key();

    /// <summary>DSO's format may have a title above it, and a title may look like a key.</summary>
    private bool HasKeys()
    {
        bool hasSizeLine = FirstRows is [TextLine first, { Fields.Length: 2, NumberCount: 2 }, ..] && !first.Fields[0].Contains(':');
        return Key().Count(file.Content) > (hasSizeLine ? 1 : 0);
    }
}
