using Sparrow.Dds;
using Sparrow.Diagnostics;
using Sparrow.Ros.Context;
using Sparrow.Ros.Health;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Outputs;
using Sparrow.Ros.Tests.Node;

namespace Sparrow.Ros.Tests.Health;

/// <summary>The solvers' faults on their way to the log and to <c>/diagnostics</c>.</summary>
public sealed class HealthReporterTests
{
    [Fact]
    public void TheFaultsOfAllOdometersSoFarAreShownInDiagnostics()
    {
        using TestRobot robot = new();
        using CycloneGraph graph = new(new("/", "sparrow"), robot.Network);
        NodeContext node = new(graph, new([]), _ => { });
        using NodeInputs inputs = new(node);
        using NodeOutputs outputs = new(node, inputs.Robot);
        HealthReporter reporter = new(node, inputs, outputs);
        List<byte[]> diagnostics = robot.Listen("/diagnostics", RosTypes.Diagnostics);

        // A reset, and then a new camera whose odometer begins with the keyframes of the one before.
        HealthTotals totals = new();
        totals.HandOver(Health(keyframes: 5, new(1, 10, 100)), HealthTotals.None);
        totals.HandOver(Health(keyframes: 7, new(2, 20, 200)), Health(keyframes: 7, default));
        TrackingStatus status = new() { Health = totals.With(Health(keyframes: 8, new(4, 40, 400))) };
        robot.Until(() =>
        {
            reporter.Update(status);
            return diagnostics.Count > 0;
        });

        Dictionary<string, string> values = NodeRig.Values(diagnostics[0]);
        string[] keys = ["keyframes", "failed_factorisations", "rejected_steps", "non_finite_values"];
        Assert.Equal(["13", "7", "70", "700"], keys.Select(key => values[key]));
    }

    [Fact]
    public void ASolversWarningIsPrintedAsRosDoesAndItsDebugLineIsNot()
    {
        using TestRobot robot = new();
        List<string> printed = [];
        FaultLog faults = new(new NodeLog(robot.Graph, new([]), printed.Add));

        faults.RejectedStep("the window");
        faults.NonFiniteValue("the window");

        Assert.Matches(@"^\[WARN\] \[\d+\.\d{9}\] \[sparrow\]: A value was not finite in the window", Assert.Single(printed));
    }

    private static OdometerHealth Health(int keyframes, SolverFaults faults) =>
        HealthTotals.None with { Keyframes = keyframes, Faults = faults };
}
