using System.Diagnostics;
using Sparrow.Images;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Health;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Node;

namespace Sparrow.Ros.Tools;

/// <summary>What <c>sparrow check</c> found.</summary>
/// <param name="Found">What is in order, a line each.</param>
/// <param name="Faults">What is not, the worst first.</param>
internal sealed record CheckReport(IReadOnlyList<string> Found, IReadOnlyList<Fault> Faults);

/// <summary>Listens as the node would, but only looks at what comes.</summary>
internal sealed class Checkup : IDisposable
{
    private readonly NodeContext node;
    private readonly NodeInputs inputs;
    private readonly List<ImageQuality> qualities = [];
    private (int Width, int Height) size;
    private long firstArrival;
    private long lastArrival;
    private double exposure;

    public Checkup(IGraph graph, RosArguments arguments, Action<string> print)
    {
        node = new(graph, arguments, print);
        inputs = new(node);
    }

    /// <summary>How many images have been looked at.</summary>
    public int Images => qualities.Count;

    public CheckReport Run(CancellationToken stop)
    {
        // Images are judged even where there is no calibration.
        inputs.Camera.Frames.Hold(false);
        Task looking = OwnThread.Run(Look);
        while (!stop.IsCancellationRequested && !looking.IsCompleted)
        {
            inputs.Spin();
        }

        inputs.Camera.Frames.Close();
        looking.GetAwaiter().GetResult();

        // Where Sparrow is running already, the base's parent is its own doing.
        bool isRunning = node.Graph.Publishers(node.Arguments.Resolve("sparrow/odom")).Count > 0;
        bool isOwnParent = isRunning && inputs.Robot.RivalParent == node.Settings.OdomFrame;
        FaultFinder finder = new(node, inputs.Camera, inputs.Robot);
        IEnumerable<Fault> faults = finder.Find().Where(fault => !isOwnParent || fault.Subject != FaultFinder.TfConflict);
        return new([.. Found()], [.. faults.Concat(ImageQuality.Judge(qualities)).OrderByDescending(fault => fault.Level)]);
    }

    public void Dispose() => inputs.Dispose();

    private void Look()
    {
        CameraInput camera = inputs.Camera;
        while (camera.Frames.Take() is ReceivedImage frame)
        {
            GreyImage image = frame.Pixels.Image;
            if (camera.Calibration.IsDescribed)
            {
                camera.Calibration.For(image);
            }

            size = (image.Width, image.Height);
            exposure = frame.Exposure > 0 ? frame.Exposure : exposure;
            firstArrival = qualities.Count == 0 ? frame.Arrival : firstArrival;
            lastArrival = frame.Arrival;
            qualities.Add(ImageQuality.Of(image));
            camera.Frames.Return(frame);
        }
    }

    private IEnumerable<string> Found()
    {
        CameraInput camera = inputs.Camera;
        RobotInput robot = inputs.Robot;
        if (qualities.Count > 0)
        {
            double seconds = Stopwatch.GetElapsedTime(firstArrival, lastArrival).TotalSeconds;
            double rate = seconds > 0 ? (camera.Received - 1) / seconds : 0;
            yield return $"Images: {camera.Received} of {size.Width}x{size.Height} at {rate:0.0} Hz on {camera.Images.Topic}";
        }

        if (qualities.Count > 0 && camera.Calibration is { IsDescribed: true, Problem: null, Warning: null })
        {
            yield return "Calibration: fits the images";
        }

        if (camera.Frames.HasExposures)
        {
            yield return $"Exposure: {exposure:0.###} ms with gain, from {camera.Exposure.Type} on {camera.Exposure.Topic}";
        }

        if (camera.FrameId is string frame && frame != node.Settings.BaseFrame && robot.Mount(frame) is { Translation: var at })
        {
            yield return $"Mount: {frame} is at x {at.X:0.###}, y {at.Y:0.###}, z {at.Z:0.###} in {node.Settings.BaseFrame}";
        }

        if (robot.WheelOdometry.Received > 0)
        {
            yield return $"Wheel odometry: {robot.WheelOdometry.Received} readings on {robot.WheelOdometry.Topic}";
        }

        if (robot.Imu.Received > 0)
        {
            yield return $"IMU: {robot.Imu.Received} readings on {robot.Imu.Topic}";
        }

        if (robot.Imu.Received > 0 && camera.FrameId is string optical && robot.ImuFromCamera(optical) is { Translation: var offset })
        {
            yield return $"IMU's mount: {robot.ImuFrame} is {offset.Length:0.###} m from the camera";
        }
    }
}
