using System.CommandLine;
using Sparrow.Cameras;
using Sparrow.Dds;
using Sparrow.Formats;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Ros.Context;
using Sparrow.Ros.Node;
using Sparrow.Ros.Tools;
using Sparrow.Simulation;

namespace Sparrow.Cli;

/// <summary><c>sparrow demo</c>: a simulated robot feeds the real node, over DDS on loopback, where no other node hears it.</summary>
internal static class DemoCommand
{
    /// <summary>Discovery takes a moment on loopback; the rest is for a machine that is busy.</summary>
    private static readonly TimeSpan DiscoveryWait = TimeSpan.FromSeconds(30);

    /// <summary>For the node to track the last frames. One that was lost on the way is not waited for longer.</summary>
    private static readonly TimeSpan LastFrameWait = TimeSpan.FromSeconds(2);

    public static Command Create()
    {
        Option<string> output =
            new("--out") { Description = "The folder to write to.", HelpName = "DIR", DefaultValueFactory = _ => "sparrow-demo" };
        Command command = new("demo", "Runs the node on a simulated robot's camera, and ends with its error and a picture.") { output };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(output)));
        return command;
    }

    private static int Run(string folder)
    {
        using StopSignal stop = new();
        using SimulatedRecording recording = Render(Tour(), stop.Token);
        DdsOptions network = DdsOptions.Private(DdsOptions.FromEnvironment().Domain);
        RosArguments nodeArguments =
            new([.. WriteCalibration(recording.Calibration, folder).SelectMany(assignment => (string[])["-p", assignment])]);
        RosArguments robotArguments = new([], "robot");

        using CycloneGraph nodeGraph = new(nodeArguments.Node, network);
        using CycloneGraph robotGraph = new(robotArguments.Node, network);
        using OdometryNode node = new(nodeGraph, nodeArguments, Terminal.WriteLine);
        using CancellationTokenSource done = new();
        Task<RunSummary?> running = OwnThread.Run(() => node.Run(done.Token));
        try
        {
            Drive(new(robotGraph, robotArguments, recording, Terminal.Warn), recording.FrameCount, node, stop.Token);
        }
        finally
        {
            done.Cancel();
            Task.WaitAny([running], CancellationToken.None);
        }

        RunSummary summary = running.GetAwaiter().GetResult()!;
        return stop.Token.IsCancellationRequested
            ? Interruption.ExitCode
            : Report(summary, TrajectoryError.Of(node.Outputs.SamplePath(), recording.Truth), folder);
    }

    /// <summary>
    /// Fifteen seconds through a room, with a stop for a trolley that crosses and fills the view, and a stretch where the wheels spin.
    /// The light swells and fades, so that the auto exposure has work to do.
    /// </summary>
    private static Scenario Tour()
    {
        RobotPath path = RobotPath.Drive(
            new(2.5, 0.8), new(3, 0), new(3, 0.7, 0.52), new(1.5, 0.8) { Spin = 0.4 }, new(3, 0.7, 0.52), new(2, 0.8, -0.2));
        return new(path)
        {
            Calibration = Optics.Ideal(480, 360).WithVignette().WithResponse(),
            Room = Room.Around(path).With(Trolley.Crossing(path, at: 4, distance: 1.2)),
            Light = seconds => Math.Pow(2, Math.Sin(seconds)),
            Rate = 25,
            Imu = Imu.Cheap,
        };
    }

    /// <summary>All frames are rendered first, so that the processor time in the picture is the node's and not the simulator's.</summary>
    private static SimulatedRecording Render(Scenario scenario, CancellationToken stop)
    {
        SimulatedRobot robot = new(scenario);
        List<SimulatedFrame> frames = [];
        Terminal.Progress("Rendering", robot.FrameCount, step =>
        {
            foreach (SimulatedFrame frame in robot.Record().TakeWhile(_ => !stop.IsCancellationRequested))
            {
                frames.Add(frame);
                step();
            }
        });
        return new(scenario, robot, frames);
    }

    /// <summary>The node reads the photometric calibration from files, as it would a real camera's. Returns its parameters.</summary>
    private static string[] WriteCalibration(CameraCalibration camera, string folder)
    {
        new OutputFolder(folder).Write(
            ("pcalib.txt", OutputFolder.Bytes(ResponseFile.Encode(camera.InverseResponse!))),
            ("vignette.png", OutputFolder.Bytes(PixelMap.EncodeVignette(camera.Vignette!, camera.Sensor.Width, camera.Sensor.Height))));
        string full = Path.GetFullPath(folder);
        return [$"output_dir:='{full}'", $"camera.response:='{full}/pcalib.txt'", $"camera.vignette:='{full}/vignette.png'"];
    }

    private static void Drive(Player robot, int? frames, OdometryNode node, CancellationToken stop)
    {
        if (!robot.WaitForSubscriber(DiscoveryWait, stop) && !stop.IsCancellationRequested)
        {
            throw new InputException(
                "DDS", "the robot and the node do not find each other; is the loopback interface up, and open to UDP?");
        }

        int sent = 0;
        Terminal.Progress("Driving", frames, step => robot.Play(1, step + (() => sent++), stop));
        SpinWait.SpinUntil(() => node.Handled >= sent || stop.IsCancellationRequested, LastFrameWait);
    }

    private static int Report(RunSummary summary, TrajectoryError? error, string folder)
    {
        if (error is null)
        {
            Terminal.Error($"the node posed only {summary.Posed} of {summary.Frames} frames");
            return 1;
        }

        Console.WriteLine($"Posed {summary.Posed} of {summary.Frames} frames; the median latency was {summary.LatencyMsP50:0.0} ms.");
        Console.WriteLine($"Error: {1000 * error.Rms:0.0} mm RMS, {error.Percent:0.000} % of the {error.PathLength:0.0} m path.");
        Console.WriteLine($"The scale comes from imperfect wheels and a cheap IMU, and is off by {100 * Math.Abs(error.Scale - 1):0.0} %.");
        SensorReport.Print(summary);
        Console.WriteLine($"Picture: {Path.Join(folder, "overview.png")}");
        return 0;
    }

    private sealed class SimulatedRecording(Scenario scenario, SimulatedRobot robot, List<SimulatedFrame> frames) : IRecording
    {
        private readonly Reading[] wheels = [.. robot.RecordWheels().Select(wheel => new WheelReading(wheel.Stamp, wheel.OdomFromBase))];

        private readonly Reading[] imu =
            [.. robot.RecordImu().Select(reading => new InertialReading(reading.Stamp, reading.AngularVelocity, reading.SpecificForce))];

        public StampedPose[] Truth => [.. frames.Select(frame => new StampedPose(frame.Stamp, frame.WorldFromCamera))];

        public CameraCalibration Calibration => scenario.Calibration;

        public Pose? BaseFromCamera => scenario.BaseFromCamera;

        public Pose? ImuFromCamera => scenario.Imu?.BaseFromImu.Inverse() * scenario.BaseFromCamera;

        public int? FrameCount => frames.Count;

        public IEnumerable<Reading> Read()
        {
            using MotionStreams motion = new(
                wheels.Select(reading => (reading.Stamp, reading)), imu.Select(reading => (reading.Stamp, reading)));
            foreach (SimulatedFrame frame in frames)
            {
                foreach (Reading reading in motion.Before(frame.Stamp, frame.Stamp))
                {
                    yield return reading;
                }

                yield return new FrameReading(frame.Stamp, frame.Image, frame.Exposure);
            }
        }

        public void Dispose()
        {
        }
    }
}
