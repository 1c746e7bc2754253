using Microsoft.Extensions.Logging;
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
    private bool isSaving;

    /// <exception cref="InputException">A parameter, or a file that one names, is wrong.</exception>
    public OdometryNode(IGraph graph, RosArguments arguments, Action<string> print)
    {
        node = new(graph, arguments, print);
        inputs = new(node);
        Outputs = new(node, inputs.Robot);
        odometry = new(node, inputs.Camera, inputs.Robot, Outputs);
        health = new(node, inputs, Outputs);

        ParameterServices.Serve(node);
        ServeTrigger("~/reset", Reset);
        ServeTrigger("~/pause", () => Pause(true));
        ServeTrigger("~/resume", () => Pause(false));
        ServeTrigger("~/save_map", () => WhileSpinning("save_map", () => Saved(odometry.Save())));
        if (Outputs.Site is NodeMap site)
        {
            inputs.Hints = new(node, site.Run.BackEnd);
            ServeTrigger("~/site/save", () => WhileSpinning("site/save", site.Save));
        }
    }

    public NodeOutputs Outputs { get; }

    /// <summary>How many images have been tracked or dropped. Any thread may ask.</summary>
    public long Handled => odometry.Status.Tracked + odometry.Dropped;

    /// <inheritdoc cref="Odometer.IsStartIdle"/>
    public bool IsStartIdle => odometry.IsStartIdle;

    /// <summary>Runs until it is stopped, and then saves the outputs if there is an <c>output_dir</c>.</summary>
    public RunSummary? Run(CancellationToken stop)
    {
        WarmUpUnlessStopped(stop);
        node.Log.WaitingForImages(inputs.Camera.Raw.Topic);
        Task tracking = OwnThread.Run(odometry.Run);
        RunSummary? summary;
        try
        {
            while (!stop.IsCancellationRequested && !tracking.IsCompleted)
            {
                Spin();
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

    /// <summary>
    /// Before the camera is subscribed to, so that no frame waits for it. On a busy computer it takes seconds, which a stop
    /// does not wait for.
    /// </summary>
    private static void WarmUpUnlessStopped(CancellationToken stop)
    {
        OpenCvRuntime.Load();
        if (stop.IsCancellationRequested)
        {
            return;
        }

        Task warming = OwnThread.Run(WarmUp.Run);
        Task.WaitAny([warming, Task.Delay(Timeout.Infinite, stop)], CancellationToken.None);
        if (warming.IsCompleted)
        {
            warming.GetAwaiter().GetResult();
        }
    }

    private void Spin()
    {
        inputs.Spin();
        health.Update(odometry.Status);
    }

    private RunSummary? Finish(bool isSound)
    {
        if (isSound)
        {
            odometry.Finish();
        }

        RunSummary? summary;
        try
        {
            FinishMap();
        }
        finally
        {
            summary = Outputs.Directory is null ? null : odometry.Save();
        }

        string outcome = summary is null ? $"Stopped after {odometry.Status.Tracked} frames" : Saved(summary);
        node.Log.Done(LogLevel.Information, outcome);
        return summary;
    }

    private void FinishMap()
    {
        if (Outputs.Site?.Finish() is string outcome)
        {
            node.Log.Done(LogLevel.Information, outcome);
        }
    }

    /// <summary>
    /// The answer must wait for the files, but this is also the thread that receives the images. So another thread writes,
    /// and this one goes on spinning until that is done.
    /// </summary>
    private string WhileSpinning(string service, Func<string> save)
    {
        if (isSaving)
        {
            throw new InputException(service, "an earlier call is still writing");
        }

        isSaving = true;
        Task<string> saving = OwnThread.Run(save);
        try
        {
            while (!saving.IsCompleted)
            {
                Spin();
            }
        }
        finally
        {
            // If spinning fails, the node saves once more as it ends. That must not overlap with this.
            Task.WaitAny(saving);
            isSaving = false;
        }

        return saving.GetAwaiter().GetResult();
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
            success = false;
            message = error.Message;
        }

        LogLevel level = success ? LogLevel.Information : LogLevel.Warning;
        node.Log.Done(level, message);
        response.WriteBool(success);
        response.WriteString(message);
    });
}
