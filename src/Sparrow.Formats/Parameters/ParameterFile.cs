using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Parameters;

/// <summary>
/// A ROS 2 parameter file: node names, which may be nested or hold wildcards, each over a <c>ros__parameters</c> map,
/// whose names may be nested or dotted. A file with no such map is taken to be one.
/// </summary>
internal static partial class ParameterFile
{
    private const string SectionKey = "ros__parameters";
    private const string DefaultNode = "sparrow";

    /// <summary>In characters, as ROS 2 limits a node's name. It also bounds the pattern that is made of one.</summary>
    private const int LongestName = 255;

    /// <summary>What the file says to a node, in the file's order.</summary>
    public static List<(string Name, string Text, string Source)> Read(string path, string? nodeName, ILogger logger)
    {
        YamlValue root = YamlReader.Read(TextFile.Read(path));
        List<(string Nodes, YamlValue Map)> sections = [.. Sections(root, "")];
        if (sections.Count == 0)
        {
            return [.. Flatten(root, "")];
        }

        sections.RemoveAll(section => !Matches(section.Nodes, nodeName));
        if (sections.Count == 0)
        {
            LogNothingForNode(logger, path, nodeName ?? DefaultNode);
        }

        return [.. sections.SelectMany(section => Flatten(section.Map, ""))];
    }

    private static IEnumerable<(string Nodes, YamlValue Map)> Sections(YamlValue map, string nodes) =>
        map.Entries.SelectMany(entry => entry.Key switch
        {
            SectionKey => [(nodes, entry.Value)],
            "ros_parameters" => throw entry.Value.Error($"'{SectionKey}' has two underscores"),
            _ => Sections(entry.Value, $"{nodes}/{entry.Key.Trim('/')}"),
        });

    /// <summary>In a name, * stands for one part and ** for any number of parts.</summary>
    private static bool Matches(string nodes, string? nodeName)
    {
        string[] parts = nodes.Split('/', StringSplitOptions.RemoveEmptyEntries);
        if (nodeName is null || parts.Length == 0)
        {
            return parts is [] or [.., DefaultNode or "*" or "**"];
        }

        string pattern =
            string.Concat(parts.Select(part => part switch { "**" => "(/[^/]+)*", "*" => "/[^/]+", _ => "/" + Regex.Escape(part) }));
        return nodes.Length <= LongestName && Regex.IsMatch(nodeName, $"^{pattern}$", RegexOptions.NonBacktracking);
    }

    private static IEnumerable<(string Name, string Text, string Source)> Flatten(YamlValue map, string prefix)
    {
        if (map.Items.Count > 0 || map.Scalar?.Length > 0)
        {
            throw map.Error(
                prefix.Length == 0 ? "expected lines of 'name: value'" : $"{Numbers.Quote(prefix[..^1])} takes one value, not a list");
        }

        return map.Entries.SelectMany(entry => Assignments(prefix + entry.Key, entry.Value));
    }

    private static IEnumerable<(string Name, string Text, string Source)> Assignments(string name, YamlValue value) => value.Scalar switch
    {
        null => Flatten(value, $"{name}."),
        "" when IsGroup(name) => [],
        string text => [(name, text, value.Source)],
    };

    /// <summary>A group is left empty when all its lines are commented out.</summary>
    private static bool IsGroup(string name) =>
        ParameterTable.All.Any(parameter => parameter.Name.StartsWith(name + ".", StringComparison.Ordinal));

    [LoggerMessage(LogLevel.Warning, "{Path}: has no parameters for {Node}; put them under that name or under /**")]
    private static partial void LogNothingForNode(ILogger logger, string path, string node);
}
