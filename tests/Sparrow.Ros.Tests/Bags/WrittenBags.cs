using System.Diagnostics;
using OpenCvSharp;
using Sparrow.Formats;
using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Ros.Tests.Bags;

/// <summary>A short simulated sequence, and bags of it that npm's MCAP, SQLite and CDR libraries write.</summary>
public sealed class WrittenBags : IDisposable
{
    internal const int Frames = 24;

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("sparrow-bags-");
    private readonly Dictionary<string, string> written = [];

    public WrittenBags()
    {
        Scenario scenario = new(RobotPath.Drive(new Leg(3, 0.5, 0.2))) { Calibration = Optics.Ideal(80, 64), Rate = 10 };
        scenario = scenario with { Imu = Imu.Cheap with { Rate = 25 } };
        SimulatedFrame[] frames = [.. new SimulatedRobot(scenario).Record().Take(Frames)];
        Directory.CreateDirectory(Path.Combine(Sequence, "images"));
        foreach ((int index, SimulatedFrame frame) in frames.Index())
        {
            using Mat image = Mat.FromPixelData(64, 80, MatType.CV_8UC1, frame.Image.Bytes.ToArray());
            image.ImWrite(Path.Combine(Sequence, "images", $"{index:000}.png"));
        }

        static string Text(Pose p) =>
            $"{p.Translation.X} {p.Translation.Y} {p.Translation.Z} {p.Rotation.X} {p.Rotation.Y} {p.Rotation.Z} {p.Rotation.W}";
        File.WriteAllText(Path.Combine(Sequence, "camera.txt"), "RadTan 48 49 39.5 31.5 -0.1 0.01 0.001 0.002\n80 64\ncrop\n80 64\n");
        File.WriteAllText(Path.Combine(Sequence, "mount.txt"), Text(scenario.BaseFromCamera));
        File.WriteAllLines(
            Path.Combine(Sequence, "times.txt"), frames.Select((frame, index) => $"{index} {frame.Stamp / 1e9m} {5 + index / 4.0}"));
        File.WriteAllLines(Path.Combine(Sequence, "wheel_odometry.txt"), frames.Select(frame =>
            $"{frame.Stamp / 1e9m + 0.01m} {Text(frame.WheelOdomFromBase)}"));
        static string Row(Vector3d v) => $"{v.X} {v.Y} {v.Z}";
        File.WriteAllText(Path.Combine(Sequence, "imu_mount.txt"), Text(Imu.Cheap.BaseFromImu.Inverse() * scenario.BaseFromCamera));
        File.WriteAllLines(
            Path.Combine(Sequence, "imu.txt"),
            new SimulatedRobot(scenario).RecordImu().TakeWhile(imu => imu.Stamp < frames[^1].Stamp)
                .Select(imu => $"{imu.Stamp / 1e9m} {Row(imu.AngularVelocity)} {Row(imu.SpecificForce)}"));
    }

    internal string Sequence => Path.Combine(root.FullName, "sequence");

    public void Dispose() => root.Delete(recursive: true);

    /// <summary>Every reading as a line of text, to compare recordings by.</summary>
    internal static string[] Describe(IRecording recording) => [.. recording.Read().Select(reading => reading switch
    {
        FrameReading frame => $"frame {frame.Stamp} {frame.Exposure:0.000} {Convert.ToBase64String(frame.Image.Bytes.Span)}",
        WheelReading wheels => $"wheels {wheels.Stamp} {wheels.OdomFromBase * new Vector3d(1, 2, 3)}",
        _ => $"{reading}",
    })];

    /// <summary>A copy, free to be damaged, of the bag with these options of <c>write-bag.js</c>.</summary>
    internal string Write(string options)
    {
        if (!written.TryGetValue(options, out string? original))
        {
            written[options] = original = RunWriter(options);
        }

        DirectoryInfo copy = root.CreateSubdirectory($"a bag #{Guid.NewGuid()}?");
        foreach (FileInfo file in new DirectoryInfo(original).EnumerateFiles())
        {
            file.CopyTo(Path.Combine(copy.FullName, file.Name));
        }

        return copy.FullName;
    }

    private string RunWriter(string options)
    {
        string writer = Path.Combine(Folders.Repository, "tests", "BagWriter"), bag = Path.Combine(root.FullName, $"bag{written.Count}");
        Skip.IfNot(Directory.Exists(Path.Combine(writer, "node_modules")), "Needs the npm packages that ./sparrow test installs.");
        ProcessStartInfo start = new("node",
            [Path.Combine(writer, "write-bag.js"), Sequence, bag, $"{{{options.Replace('\'', '"')}}}"])
        { RedirectStandardError = true };
        using Process node = Process.Start(start)!;
        string errors = node.StandardError.ReadToEnd();
        node.WaitForExit();
        Assert.True(node.ExitCode == 0, errors);
        return bag;
    }
}

[CollectionDefinition(nameof(WrittenBags))]
public sealed class SharesWrittenBags : ICollectionFixture<WrittenBags>;
