using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.OpenCv;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Health;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Outputs;

namespace Sparrow.Ros.Node;

/// <summary>The Sparrow node, on any graph. The calling thread receives and answers, and another tracks.</summary>
internal sealed class OdometryNode : IDisposable
{
    private readonly NodeContext node;
    private readonly NodeInputs inputs;
    private readonly LiveOdometry odometry;
    private readonly HealthReporter health;

    /// <exception cref="InputException">A parameter, or a file that one names, is wrong.</exception>
    public OdometryNode(IGraph graph, RosArguments arguments, Action<string> print)
    {
        node = new(graph, arguments, print);
        inputs = new(node);
        Outputs = new(node, inputs.Robot);
        odometry = new(node, inputs.Camera, inputs.Robot, Outputs);
        health = new(node, inputs);

        ParameterServices.Serve(node);
        ServeTrigger("~/reset", Reset);
        ServeTrigger("~/pause", () => Pause(true));
        ServeTrigger("~/resume", () => Pause(false));
        ServeTrigger("~/save_map", () => Saved(odometry.Save()));
    }

    public NodeOutputs Outputs { get; }

    /// <summary>How many images have been tracked or dropped. Any thread may ask.</summary>
    public long Handled => odometry.Status.Tracked + odometry.Dropped;

    /// <summary>Runs until it is stopped, and then saves the outputs if there is an <c>output_dir</c>.</summary>
    public RunSummary? Run(CancellationToken stop)
    {
        // Before the camera is subscribed to, so that no frame waits for it.
        OpenCvRuntime.Load();
        WarmUp.Once();
        node.Log.Info($"Waiting for images on {inputs.Camera.Raw.Topic}");
        Task tracking = OwnThread.Run(odometry.Run);
        RunSummary? summary;
        try
        {
            while (!stop.IsCancellationRequested && !tracking.IsCompleted)
            {
                inputs.Spin();
                health.Update(odometry.Status);
            }
        }
        finally
        {
            // Even after a failure, what has been found so far is saved.
            inputs.Camera.Frames.Close();
            Task.WaitAny([tracking], CancellationToken.None);
            summary = Finish(isSound: tracking.IsCompletedSuccessfully);
        }

        tracking.GetAwaiter().GetResult();
        return summary;
    }

    public void Dispose()
    {
        odometry.Dispose();
        Outputs.Dispose();
        inputs.Dispose();
    }

    private RunSummary? Finish(bool isSound)
    {
        if (isSound)
        {
            odometry.Finish();
        }

        RunSummary? summary = Outputs.Directory is null ? null : odometry.Save();
        node.Log.Info(summary is null ? $"Stopped after {odometry.Status.Tracked} frames" : Saved(summary));
        return summary;
    }

    private string Saved(RunSummary summary) =>
        $"Saved {summary.Posed} poses of {summary.Frames} frames and the map to {Path.GetFullPath(Outputs.Directory!)}";

    private string Reset()
    {
        odometry.Reset();
        return "Reset: the next pose is at the origin";
    }

    private string Pause(bool pause)
    {
        inputs.Camera.IsPaused = pause;
        return pause ? "Paused" : "Resumed";
    }

    /// <param name="name">The service.</param>
    /// <param name="act">Returns what it did, or throws <see cref="InputException"/>.</param>
    private void ServeTrigger(string name, Func<string> act) => node.Serve(name, RosTypes.Trigger, (_, response) =>
    {
        bool success = true;
        string message;
        try
        {
            message = act();
        }
        catch (InputException error)
        {
            (success, message) = (false, error.Message);
        }

        node.Log.Write(success ? LogLevel.Info : LogLevel.Warn, message);
        response.WriteBool(success);
        response.WriteString(message);
    });
}
