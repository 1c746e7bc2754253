using System.Collections.Immutable;
using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Parameters;

/// <summary>
/// A valid value for every parameter. It never changes: each <c>With</c> makes another, or throws <see cref="InputException"/>.
/// </summary>
internal sealed class ParameterSet
{
    private readonly ImmutableDictionary<string, object> given;

    private ParameterSet(ImmutableDictionary<string, object> given) => this.given = given;

    public static ParameterSet Defaults { get; } = new([]);

    public object this[Parameter parameter] => given.GetValueOrDefault(parameter.Name, parameter.Default);

    public T Get<T>(Parameter<T> parameter)
        where T : notnull => (T)this[parameter];

    /// <summary>
    /// The file or folder that a parameter names, or null. No shell has expanded a "~" there, and ROS users write file:// URLs.
    /// </summary>
    public string? PathOf(Parameter<string> parameter) => Get(parameter).Trim() switch
    {
        "" => null,
        ['~', '/', .. string rest] => Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), rest),
        string url when url.StartsWith("file://", StringComparison.Ordinal) => url["file://".Length..],
        string path => path,
    };

    /// <summary>Sets a parameter from text. <paramref name="source"/> says in an error where that came from.</summary>
    public ParameterSet With(string name, string text, string source) =>
        new(given.SetItem(name, ParameterTable.Require(name, source).Parse(text, source)));

    /// <summary>Applies the <c>name:=value</c> of a <c>-p</c> option.</summary>
    public ParameterSet WithAssignment(string assignment)
    {
        if (assignment.Split(":=", 2, StringSplitOptions.TrimEntries) is not [string name, string text])
        {
            throw new InputException("-p", $"expected name:=value, not {Numbers.Quote(assignment)}");
        }

        bool isQuoted = text is ['"', .., '"'] or ['\'', .., '\''];
        return With(name, isQuoted ? text[1..^1] : text, "-p");
    }

    /// <summary>Applies a ROS 2 parameter file.</summary>
    /// <param name="path">The file.</param>
    /// <param name="nodeName">The node's full name, such as <c>/robot/sparrow</c>; null for <c>sparrow</c> in any namespace.</param>
    /// <param name="logger">Told if the file has nothing for this node.</param>
    public ParameterSet WithFile(string path, string? nodeName, ILogger logger) =>
        ParameterFile.Read(path, nodeName, logger).Aggregate(this, (set, entry) => set.With(entry.Name, entry.Text, entry.Source));

    /// <exception cref="InputException">The parameters contradict each other.</exception>
    public OdometerSettings ToSettings()
    {
        OdometerSettings settings = new()
        {
            ScaleSource = Enum.Parse<ScaleSource>(Get(ParameterTable.ScaleSource), ignoreCase: true),
            CameraHeight = Get(ParameterTable.CameraHeight),
            Points = (int)Get(ParameterTable.Points),
            Keyframes = (int)Get(ParameterTable.Keyframes),
        };
        return settings is { ScaleSource: ScaleSource.Height, CameraHeight: 0 }
            ? throw new InputException(ParameterTable.ScaleSource.Name, $"'height' needs {ParameterTable.CameraHeight.Name}, in metres")
            : settings;
    }
}
