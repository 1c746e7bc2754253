using Sparrow.Formats;
using Sparrow.Formats.Parameters;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Assignment = (string Name, object? Value);

namespace Sparrow.Ros.Context;

/// <summary>The six services behind <c>ros2 param</c>, and <c>/parameter_events</c>.</summary>
internal sealed class ParameterServices
{
    /// <summary>In one request: far more than there are parameters.</summary>
    private const int MaxNames = 1024;

    private readonly NodeContext node;
    private readonly TopicWriter events;

    private ParameterServices(NodeContext node)
    {
        this.node = node;
        events = node.Advertise("/parameter_events", RosTypes.ParameterEvent, new(Depth: 100));
    }

    public static void Serve(NodeContext node)
    {
        ParameterServices services = new(node);
        node.Serve("~/list_parameters", RosTypes.ListParameters, List);
        node.Serve("~/describe_parameters", RosTypes.DescribeParameters, ForEachName(Describe));
        node.Serve("~/get_parameters", RosTypes.GetParameters, ForEachName(services.WriteValue));
        node.Serve("~/get_parameter_types", RosTypes.GetParameterTypes, ForEachName(services.WriteType));
        node.Serve("~/set_parameters", RosTypes.SetParameters, services.SetEach);
        node.Serve("~/set_parameters_atomically", RosTypes.SetParametersAtomically, services.SetAll);
    }

    private static ServiceHandler ForEachName(Action<string, CdrWriter> answer) =>
        (request, response) => response.WriteSequence(new CdrReader(request).ReadStrings(MaxNames), name => answer(name, response));

    private static Assignment[] Assignments(ReadOnlySpan<byte> request)
    {
        CdrReader reader = new(request);
        var assignments = new Assignment[reader.ReadCount(sizeof(int), MaxNames)];
        for (int index = 0; index < assignments.Length; index++)
        {
            assignments[index] = (reader.ReadString(), reader.ReadParameterValue());
        }

        return assignments;
    }

    private static void List(ReadOnlySpan<byte> request, CdrWriter response)
    {
        CdrReader reader = new(request);
        string[] prefixes = reader.ReadStrings(MaxNames);
        long depth = reader.ReadInt64();
        bool IsShallow(string rest) => depth <= 0 || rest.Count('.') < depth;
        bool IsUnder(string name, string prefix) =>
            name == prefix || (name.StartsWith($"{prefix}.", StringComparison.Ordinal) && IsShallow(name[(prefix.Length + 1)..]));
        bool IsListed(string name) => prefixes.Length == 0 ? IsShallow(name) : prefixes.Any(prefix => IsUnder(name, prefix));

        string[] names = [.. ParameterTable.All.Select(parameter => parameter.Name).Where(IsListed)];
        string[] groups = [.. names.Where(name => name.Contains('.')).Select(name => name[..name.LastIndexOf('.')]).Distinct()];
        response.WriteSequence(names, name => response.WriteString(name));
        response.WriteSequence(groups, group => response.WriteString(group));
    }

    private static void Describe(string name, CdrWriter response)
    {
        Parameter? parameter = ParameterTable.Find(name);
        (double Min, double Max)[] ranges = parameter?.Range is { } range ? [range] : [];
        response.WriteString(name);
        response.WriteByte((byte)ParameterValue.TypeOf(parameter?.Default));
        response.WriteString(parameter?.Description);
        response.WriteString(parameter?.Choices.Count > 0 ? parameter.Accepts : "");
        response.WriteBool(parameter is not null && NodeSettings.IsReadOnly(parameter));
        response.WriteBool(false); // dynamic_typing
        response.WriteSequence(parameter?.Default is double ? ranges : [], limits => response.WriteDoubles(limits.Min, limits.Max, 0));
        response.WriteSequence(
            parameter?.Default is long ? ranges : [],
            limits => Array.ForEach([(long)limits.Min, (long)limits.Max, 1], response.WriteInt64));
    }

    private static ParameterSet Apply(ParameterSet parameters, Assignment assignment)
    {
        Parameter parameter = ParameterTable.Require(assignment.Name, "parameters");

        // `ros2 param set` sends 1 as an integer, whatever the parameter's type.
        object? value = assignment.Value is long whole && parameter.Default is double ? (double)whole : assignment.Value;
        if (parameters[parameter].Equals(value))
        {
            return parameters;
        }

        if (NodeSettings.IsReadOnly(parameter))
        {
            throw new InputException(parameter.Name, "is read-only: set it when the node starts");
        }

        return value?.GetType() == parameter.Default.GetType()
            ? parameters.With(parameter.Name, value as string ?? Parameter.Format(value), "parameters")
            : throw new InputException(parameter.Name, $"must be {parameter.Accepts}");
    }

    private object? Get(string name) => ParameterTable.Find(name) is Parameter parameter ? node.Settings.Parameters[parameter] : null;

    private void WriteValue(string name, CdrWriter response) => response.WriteParameterValue(Get(name));

    private void WriteType(string name, CdrWriter response) => response.WriteByte((byte)ParameterValue.TypeOf(Get(name)));

    private void SetEach(ReadOnlySpan<byte> request, CdrWriter response) =>
        response.WriteSequence(Assignments(request), one => Set([one], response));

    private void SetAll(ReadOnlySpan<byte> request, CdrWriter response) => Set(Assignments(request), response);

    /// <summary>Applies all or none, and writes a <c>SetParametersResult</c>.</summary>
    private void Set(Assignment[] assignments, CdrWriter response)
    {
        string reason = "";
        try
        {
            node.Settings = new(assignments.Aggregate(node.Settings.Parameters, Apply));
            Announce(assignments);
        }
        catch (InputException error)
        {
            reason = error.Message;
        }

        response.WriteBool(reason.Length == 0);
        response.WriteString(reason);
    }

    private void Announce(Assignment[] changed)
    {
        if (events.Subscribers == 0)
        {
            return;
        }

        CdrWriter writer = events.Cdr;
        writer.Restart().WriteHeader(node.Clock.Now, node.Arguments.Node.FullName);
        writer.WriteInt32(0); // new_parameters
        writer.WriteSequence(changed, assignment =>
        {
            writer.WriteString(assignment.Name);
            WriteValue(assignment.Name, writer);
        });
        writer.WriteInt32(0); // deleted_parameters
        events.Publish(writer.Message);
    }
}
