using System.Text;
using System.Text.Json.Nodes;
using OpenCvSharp;
using Sparrow.Formats.Drawing;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;

namespace Sparrow.Formats.Tests;

/// <summary>What the output files say of the sensors, and what becomes of them on a full disk.</summary>
public class SensorReportTests : FileTest
{
    private static readonly FoundCalibration Found = new(
        Pose.BodyFromOptical with { Translation = new(0.2, -1e-9, 0.5) },
        new(0.001, 0.002, double.PositiveInfinity),
        new(0.03, 0.002),
        new(new(0.01, 0.001), new(-0.03, 0.002), new(0.004, 0.001)),
        new(new(0.003, -0.002, 0.004), new(0.05, -0.08, 0.06)));

    [Fact]
    public void OdometryCsvHasARowForEachPublishedPose()
    {
        Covariance covariance = default;
        Array.ForEach([(0, 9e-4), (7, 16e-4), (35, 1e-4), (1, 5.0)], entry => covariance[entry.Item1] = entry.Item2);
        Estimate estimate = new()
        {
            Stamp = 1_500_000_000,
            HasPose = true,
            State = TrackingState.Tracking,
            OdomFromBase = new(Rotation.Identity, new(1, 2, 3)),
            Velocity = new(new(0.5, 0, 0), new(0, 0, -0.25)),
            VelocityCovariance = covariance,
        };
        using RunRecorder recorder = new(Folder.Root, Log);
        recorder.AddFrame(new() { Stamp = 1 }, 1);
        recorder.AddFrame(estimate with { Stamp = 2 }, 1, isPublished: false);
        recorder.AddFrame(estimate, 1);
        recorder.AddFrame(estimate with { Stamp = 2_000_000_000, State = TrackingState.Lost }, latencyMs: null);
        RunSummary summary = recorder.Save(default);

        const string Numbers = "1.000000,2.000000,3.000000,0.000000000,0.000000000,0.000000000,1.000000000,"
            + "0.500000,0.000000,0.000000,0.000000,0.000000,-0.250000,0.05,0.01";
        Assert.Equal(
            [
                "seconds,state,x,y,z,qx,qy,qz,qw,vx,vy,vz,wx,wy,wz,sigma_speed,sigma_turn",
                $"1.500000000,tracking,{Numbers}",
                $"2.000000000,lost,{Numbers}",
            ],
            File.ReadAllLines(Folder["odometry.csv"]));
        Assert.Equal((3, 1), (summary.Frames, summary.PosedWithoutImage));
    }

    [Fact]
    public void TheSummaryHasTheCalibrationReadyToPasteAndTheWarnings()
    {
        using RunRecorder recorder = new(Folder.Root, Log);
        recorder.AddFrame(new() { Rejected = SensorSet.Camera | SensorSet.Imu }, 1);
        recorder.AddFrame(new() { Rejected = SensorSet.Camera }, 1);
        recorder.Save(new(new() { Calibration = Found }, 0, 0) { Warnings = [new("Odd \"IMU\"", "see to it")] });

        JsonNode summary = JsonNode.Parse(File.ReadAllText(Folder["summary.json"]))!;
        JsonNode found = summary["calibration"]!;
        Assert.Equal("<origin xyz='0.2 0 0.5' rpy='-1.5708 0 -1.5708'/>", (string?)found["camera_origin"]);
        Assert.Equal("[0.001,0.002,null]", found["camera_rotation_deviation"]!.ToJsonString());
        Assert.Equal("""{"value":-0.03,"deviation":0.002}""", found["wheel_turn_error"]!.ToJsonString());
        Assert.Equal("[0.05,-0.08,0.06]", found["accelerometer_bias"]!.ToJsonString());
        Assert.Equal("2 0 1", $"{summary["camera_overruled"]} {summary["wheels_overruled"]} {summary["imu_overruled"]}");
        Assert.Equal("see to it", (string?)summary["warnings"]!["Odd \"IMU\""]);
    }

    [Fact]
    public void TheSummaryOfACameraAloneHasItsReadoutTime()
    {
        Found readout = new(0.025, 0.002);
        using RunRecorder recorder = new(Folder.Root, Log);
        recorder.AddFrame(new(), 1);
        recorder.Save(new(new() { Readout = readout }, 0, 0));

        JsonNode summary = JsonNode.Parse(File.ReadAllText(Folder["summary.json"]))!;
        Assert.Equal("""{"value":0.025,"deviation":0.002}""", summary["readout_time"]!.ToJsonString());
        Assert.Equal("25.00 ± 2.00 ms", CalibrationReport.ReadoutLine(readout).Text);
    }

    [Fact]
    public void TheLinesAreInUnitsThatPeopleUse()
    {
        Dictionary<string, string> lines = CalibrationReport.Lines(Found).ToDictionary(line => line.Key, line => line.Text);

        Assert.Equal(("30.00 ± 2.00 ms", "1.00 ± 0.10 %"), (lines["camera_delay"], lines["wheel_distance_error"]));
        Assert.Equal("0.23 ± 0.06 degrees a metre", lines["wheel_veer"]);
        Assert.Equal(4, CalibrationReport.Lines(Found with { Wheels = null, Imu = null }).Count());
    }

    [Fact]
    public void RollPitchAndYawGiveBackEveryRotation()
    {
        static Rotation Urdf(Vector3d angles) =>
            Rotation.Exp(new(0, 0, angles.Z)) * Rotation.Exp(new(0, angles.Y, 0)) * Rotation.Exp(new(angles.X, 0, 0));

        Random random = new(8);
        double Angle() => random.Next(2) == 0 ? random.Next(-2, 3) * Math.PI / 2 : 6 * random.NextDouble() - 3;
        for (int trial = 0; trial < 1000; trial++)
        {
            Rotation rotation = Urdf(new(Angle(), Angle(), Angle()));

            Assert.InRange((rotation.Inverse() * Urdf(CalibrationReport.RollPitchYaw(rotation))).Angle, 0, 1e-6);
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(20_001)]
    public void OneRejectedFrameShowsInItsSensorsLaneHoweverLongTheRun(int frames)
    {
        Point Mark(SensorSet sensor, int at)
        {
            using RunRecorder recorder = new(Folder.Root, Log);
            for (int frame = 0; frame < frames; frame++)
            {
                recorder.AddFrame(new() { Rejected = frame == at ? sensor : SensorSet.None }, 1);
            }

            recorder.Save(default);
            Scalar colour = new(Palette.Rejected.B, Palette.Rejected.G, Palette.Rejected.R);
            using Mat picture = Cv2.ImRead(Folder["overview.png"]);
            using Mat marked = picture.InRange(colour, colour);
            Assert.NotEqual(0, marked.CountNonZero());
            return marked.BoundingRect().Location;
        }

        Point camera = Mark(SensorSet.Camera, at: 13);
        Point wheels = Mark(SensorSet.Wheels, at: frames - 10);

        Assert.True(wheels.X > camera.X + 200 && wheels.Y > camera.Y + 10, $"{camera} {wheels}");
    }

    [Fact]
    public void AFullDiskShowsWithinABlockAndCostsNoLineIfRoomIsMade()
    {
        SmallDisk disk = new() { Room = 10_000 };
        using LineSpool spool = new(disk);
        StringBuilder added = new();
        void AddUntil(Func<bool> isDone)
        {
            while (!isDone())
            {
                added.Append(spool.Count).Append('\n');
                spool.Add(Encoding.ASCII.GetBytes($"{spool.Count}\n"));
            }
        }

        AddUntil(() => spool.Failure is not null);
        Assert.InRange(added.Length, disk.Room, disk.Room + 4200);
        AddUntil(() => added.Length > 50_000);
        disk.Room = int.MaxValue;
        AddUntil(() => spool.Failure is null);
        using MemoryStream copy = new();
        spool.CopyTo(copy);

        Assert.Equal($"{added}", Encoding.ASCII.GetString(copy.ToArray()));
    }

    [Fact]
    public void LinesThatCannotWaitAnyLongerFailTheSave()
    {
        using LineSpool spool = new(new SmallDisk());
        Array.ForEach(new int[2], _ => spool.Add(new byte[LineSpool.MostWaitingBytes]));

        Assert.Contains("poses are lost", Assert.Throws<IOException>(() => spool.CopyTo(Stream.Null)).Message);
    }

    [Fact]
    public void TheSystemsErrorForAFullDiskIsPutPlainly()
    {
        Folder.Write("a", "earlier");

        AssertRefused(
            () =>
            {
                new OutputFolder(Folder.Root).Write(("a", _ => File.WriteAllBytes("/dev/full", [1])));
                return null;
            },
            $"{Folder.Root}: the disk is full");
        Assert.Equal("earlier", File.ReadAllText(Folder["a"]));
    }

    /// <summary>Takes what fits of a write, as a disk does, and then fails.</summary>
    private sealed class SmallDisk : MemoryStream
    {
        public int Room { get; set; }

        public override void Write(byte[] buffer, int offset, int count)
        {
            int fitting = (int)Math.Clamp(Room - Position, 0, count);
            base.Write(buffer, offset, fitting);
            if (fitting < count)
            {
                throw new IOException("No space left on device");
            }
        }
    }
}
