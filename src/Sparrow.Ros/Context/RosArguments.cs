using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Sparrow.Formats;
using Sparrow.Formats.Parameters;
using Sparrow.Ros.Graph;

namespace Sparrow.Ros.Context;

/// <summary>A command line as every ROS 2 node takes it. <c>--ros-args</c> itself may be left out.</summary>
internal sealed partial class RosArguments
{
    /// <summary>In characters: ROS keeps 8 of DDS's 255 for its prefixes.</summary>
    private const int MaxNameLength = 247;

    private static readonly string[] ValueOptions =
        ["-p", "--param", "-r", "--remap", "--params-file", "--log-level", "--log-config-file", "--log-file-name", "-e", "--enclave"];

    private readonly List<(string Option, string Value)> options = [];
    private readonly List<(string From, string To)> remappings = [];

    /// <param name="arguments">The words after the command.</param>
    /// <param name="defaultName">The node's name unless it is remapped.</param>
    public RosArguments(IReadOnlyList<string> arguments, string defaultName = "sparrow")
    {
        Split(arguments);
        string name = Rules(defaultName).FirstOrDefault(rule => rule.From is "__node" or "__name").To ?? defaultName;
        string space = "/" + Rules(name).FirstOrDefault(rule => rule.From == "__ns").To?.Trim('/');
        Node = new(space == "/" ? space : Valid(space), NodeNamePattern().IsMatch(name) ? name : throw BadName(name))
        {
            Enclave = Values("-e", "--enclave").LastOrDefault() is string enclave && FullNamePattern().IsMatch(enclave) ? enclave : "/",
        };
        remappings.AddRange(
            Rules(name).Where(rule => rule.From is not ("__node" or "__name" or "__ns"))
                .Select(rule => (Expand(rule.From), Expand(rule.To))));
    }

    public NodeName Node { get; }

    public LogLevel LogLevel =>
        Values("--log-level").Select(ParseLevel).LastOrDefault(level => level is not null) ?? LogLevel.Information;

    public bool LogsToConsole => IsEnabled("stdout-logs");

    public bool LogsToRosout => IsEnabled("rosout-logs");

    /// <summary>The name on the graph of one of the node's topics or services. The first rule that fits applies.</summary>
    public string Resolve(string name) => Remapped(name) ?? Node.Expand(name);

    /// <summary>What a rule maps the name to, if one does.</summary>
    public string? Remapped(string name) => remappings.Find(rule => rule.From == Node.Expand(name)).To;

    /// <summary>The defaults, overridden by each file and assignment in turn.</summary>
    public ParameterSet ReadParameters(Action<string> warn) =>
        options.Aggregate(ParameterSet.Defaults, (parameters, entry) => entry.Option switch
        {
            "--params-file" => parameters.WithFile(entry.Value, Node.FullName, new CallbackLogger(warn)),
            "-p" or "--param" when ForNode(entry.Value, Node.Name) is string assignment => parameters.WithAssignment(assignment),
            _ => parameters,
        });

    private static InputException BadName(string name) =>
        new("-r", $"'{name}' is not a valid ROS name: use letters, digits and underscores, and no digit first");

    private static string Valid(string name) =>
        name.Length <= MaxNameLength && FullNamePattern().IsMatch(name) ? name : throw BadName(name);

    /// <summary>A rule without the <c>node:</c> that may stand before it, or null if it is for another node.</summary>
    private static string? ForNode(string rule, string node) => NodePrefix().Match(rule) is { Success: true } prefix
        ? prefix.Groups[1].Value == node ? rule[prefix.Length..] : null
        : rule;

    [GeneratedRegex(@"^[A-Za-z_][A-Za-z0-9_]{0,200}\z")]
    private static partial Regex NodeNamePattern();

    [GeneratedRegex(@"^(/[A-Za-z_][A-Za-z0-9_]*)+\z")]
    private static partial Regex FullNamePattern();

    [GeneratedRegex("^([A-Za-z0-9_]+):(?!=|//)")]
    private static partial Regex NodePrefix();

    [GeneratedRegex("^--(en|dis)able-(stdout|rosout|external-lib)-logs$")]
    private static partial Regex LogSwitch();

    private void Split(IReadOnlyList<string> arguments)
    {
        for (int index = 0; index < arguments.Count; index++)
        {
            string word = arguments[index];
            if (ValueOptions.Contains(word))
            {
                index++;
                options.Add((word, index < arguments.Count ? arguments[index] : throw new InputException(word, "needs a value")));
            }
            else if (word is "--ros-args" or "--" || LogSwitch().IsMatch(word))
            {
                options.Add((word, ""));
            }
            else
            {
                throw new InputException(
                    word, "unknown argument; expected -p name:=value, -r from:=to, --params-file FILE or --log-level LEVEL");
            }
        }
    }

    private IEnumerable<string> Values(params string[] names) =>
        options.Where(entry => names.Contains(entry.Option)).Select(entry => entry.Value);

    private IEnumerable<(string From, string To)> Rules(string node) => Values("-r", "--remap")
        .Select(rule => ForNode(rule, node))
        .OfType<string>()
        .Select(rule => rule.Split(":=") is [{ Length: > 0 } from, { Length: > 0 } to]
            ? (from, to)
            : throw new InputException("-r", $"expected from:=to, not '{rule}'"));

    private string Expand(string name) => Valid(Node.Expand(name.Split("://")[^1]));

    private bool IsEnabled(string log) =>
        options.FindLast(entry => entry.Option.EndsWith(log, StringComparison.Ordinal)).Option != $"--disable-{log}";

    /// <summary>Null for the level of another logger.</summary>
    private LogLevel? ParseLevel(string rule)
    {
        string[] parts = rule.Split(":=");
        RosSeverity severity = RosSeverity.Find(parts[^1])
            ?? throw new InputException("--log-level", $"'{parts[^1]}' is none of debug, info, warn, error and fatal");
        return parts.Length == 1 || parts[0] == Node.LoggerName ? severity.Level : null;
    }
}
