using Sparrow.Formats;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;

namespace Sparrow.Ros.Node;

/// <summary>The node as a process, for each host's <c>Main</c>.</summary>
internal static class NodeProgram
{
    /// <summary>Runs until Ctrl-C, and returns the exit code.</summary>
    /// <param name="arguments">The ROS arguments.</param>
    /// <param name="connect">Joins the graph under a name.</param>
    public static int Run(IReadOnlyList<string> arguments, Func<NodeName, IGraph> connect)
    {
        using StopSignal stop = new();
        try
        {
            RosArguments parsed = new(arguments);
            using IGraph graph = connect(parsed.Node);
            using OdometryNode node = new(graph, parsed, Console.Error.WriteLine);
            node.Run(stop.Token);
            return 0;
        }
        catch (InputException error)
        {
            Console.Error.WriteLine($"sparrow: {error.Message.ReplaceLineEndings(" ")}");
            return 1;
        }
    }
}
