using System.Text.Json.Nodes;
using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Cli.Tests.Offline;

/// <summary><c>sparrow run</c> on the folder of a robot with wheels and an IMU.</summary>
public sealed class RobotRunTests : IDisposable
{
    private const int Rate = 20;

    private static readonly Scenario Scenario = new(RobotPath.Drive(new Leg(5, 0.8, 0.25))) { Rate = Rate, Imu = Imu.Cheap };
    private static readonly SimulatedFrame[] Frames = [.. new SimulatedRobot(Scenario).Record()];

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AGapInTheImagesIsBridgedAtTheirRateAndTheyAreTakenUpAgain()
    {
        Save([.. Frames[..50], .. Frames[66..]]);
        CommandResult result = CommandResult.Of("run", folder.Root, "--out", folder["out"]).Succeeded();

        string[][] rows = [.. File.ReadLines(folder["out/odometry.csv"]).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(Frames[^rows.Length..].Select(frame => $"{frame.Stamp / 1e9m:F9}"), rows.Select(row => row[0]));
        string[] lastBlind = rows[^(Frames.Length - 65)];
        Assert.Equal(("lost", "tracking"), (lastBlind[1], rows[^1][1]));
        Pose truth = Frames[0].WorldFromBase.Inverse() * Frames[65].WorldFromBase;
        Assert.Equal(truth.Translation.X, double.Parse(lastBlind[2], provider: null), 0.15);
        JsonNode summary = Summary();
        Assert.Equal("85 85 16", $"{summary["frames"]} {summary["posed"]} {summary["posed_without_image"]}");
        Assert.Equal("Lost frames", Assert.Single(summary["warnings"]!.AsObject()).Key);
        Assert.Contains((string)summary["calibration"]!["camera_origin"]!, result.Output.Replace('"', '\''));
        Assert.Equal(Imu.Cheap.Gyroscope.Bias.X, (double)summary["calibration"]!["gyroscope_bias"]![0]!, 0.002);
    }

    [Fact]
    public void WithImagesAloneAGapStaysAGap()
    {
        Save([.. Frames[..50], .. Frames[56..60]]);
        CommandResult.Of("run", folder.Root, "--out", folder["out"], "-p", "scale.source:=none").Succeeded();

        Assert.Equal(0, (int)Summary()["posed_without_image"]!);
    }

    [Fact]
    public void FaultsOfTheFolderAreWarnedOfAndSummarised()
    {
        Save(Frames[..10]);
        folder.Write("wheel_odometry.txt", "");
        folder.Write("mount.txt", "0 0 0.5 0 0 0 1");
        File.Delete(folder["imu_mount.txt"]);
        CommandResult result = CommandResult.Of("run", folder.Root, "--out", folder["out"]).Succeeded();

        Assert.All(["wheel_odometry.txt: is empty", "Doubtful mount", "No IMU mount"], fault => Assert.Contains(fault, result.Errors));
        Assert.Equal(["No IMU mount", "Doubtful mount"], Summary()["warnings"]!.AsObject().Select(warning => warning.Key));
    }

    private static string Text(Vector3d v) => $"{v.X} {v.Y} {v.Z}";

    private static string Text(Pose pose) =>
        $"{Text(pose.Translation)} {pose.Rotation.X} {pose.Rotation.Y} {pose.Rotation.Z} {pose.Rotation.W}";

    private JsonNode Summary() => JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))!;

    private void Save(SimulatedFrame[] frames)
    {
        Pinhole camera = Scenario.Calibration.Sensor;
        foreach (SimulatedFrame frame in frames)
        {
            using Mat image = Mat.FromPixelData(camera.Height, camera.Width, MatType.CV_8UC1, frame.Image.Bytes.ToArray());
            folder.Write($"images/{frame.Stamp}.pgm", image.ImEncode(".pgm"));
        }

        SimulatedRobot robot = new(Scenario);
        folder.Write("camera.txt", $"Pinhole {camera.Fx} {camera.Fy} {camera.Cx} {camera.Cy} 0\n{camera.Width} {camera.Height}\n");
        folder.Write("mount.txt", Text(Scenario.BaseFromCamera));
        folder.Write("imu_mount.txt", Text(Imu.Cheap.BaseFromImu.Inverse() * Scenario.BaseFromCamera));
        File.WriteAllLines(folder["wheel_odometry.txt"], robot.RecordWheels().Select(row => $"{row.Stamp} {Text(row.OdomFromBase)}"));
        File.WriteAllLines(
            folder["imu.txt"], robot.RecordImu().Select(row => $"{row.Stamp} {Text(row.AngularVelocity)} {Text(row.SpecificForce)}"));
    }
}
