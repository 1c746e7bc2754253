using System.Globalization;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Cli.Tests.Live;

/// <summary>The node against <c>tests/FastDdsPeer</c>: another vendor's DDS, another CDR, and real images.</summary>
[Collection(nameof(LocalDomain))]
public sealed class FastDdsPeerTests
{
    private const int Frames = 100;

    [SkippableFact]
    public void APeerOnFastDdsSendsRealImagesAndDecodesWhatComesBack()
    {
        using SequenceFolder sequence = new(Folders.Shared("sequences/euroc_mh01"), new CallbackLogger(Assert.Fail));
        using ScratchFolder scratch = new();
        using LocalDomain domain = new();
        string source = Path.Join(Folders.Repository, "tests/FastDdsPeer/peer.cpp");
        domain.Start("g++", "-std=c++17", source, "-lfastrtps", "-lfastcdr", "-pthread", "-o", scratch["peer"]).Exits();
        RunningProcess node = domain.Sparrow("node").WaitFor("Waiting for images");

        RunningProcess peer = domain.Start(scratch["peer"], [$"{domain.Id}", .. Describe(sequence.Calibration!)]);
        List<long> stamps = [];
        foreach (FrameReading frame in sequence.Read().OfType<FrameReading>().Take(Frames))
        {
            stamps.Add(frame.Stamp);
            peer.Input.WriteLine($"{frame.Stamp} {scratch.Write($"{frame.Stamp}", frame.Image.Bytes.ToArray())}");
        }

        peer.Input.Close();
        string report = peer.Exits();

        ILookup<string, string[]> messages = peer.Lines.Select(line => line.Split(' ')).ToLookup(words => words[0], words => words[1..]);
        StampedPose[] poses = AssertOdometry([.. messages["odom"]], stamps, GroundTruth.Of(sequence.Layout));
        Assert.Equal(messages["odom"].Select(words => words[..10]), messages["tf"]);
        Assert.Equal(messages["odom"].SelectMany(words => (string[])[.. words[..2], .. words[3..10]]), messages["path"].Last()[2..]);
        AssertCloudIsInView(messages["points"].Last(), poses);
        AssertCloudIsInView(messages["map"].Last(), poses);
        Assert.Contains("exposure_source: diagnostic_msgs/msg/DiagnosticArray", report);
        string log = node.Signal("INT").Exits();
        Assert.Contains("services do not cross DDS vendors", log);
        Assert.Contains("Found the camera's mount", log);
    }

    private static IEnumerable<string> Describe(CameraCalibration camera)
    {
        Pinhole sensor = camera.Sensor;
        var lens = (RadialTangentialLens)camera.Lens;
        return ((double[])[sensor.Width, sensor.Height, sensor.Fx, sensor.Fy, sensor.Cx, sensor.Cy, lens.K1, lens.K2, lens.P1, lens.P2])
            .Select(number => $"{number}");
    }

    private static double[] Numbers(string[] words) => [.. words.Select(word => double.Parse(word, CultureInfo.InvariantCulture))];

    private static StampedPose PoseOf(string[] message)
    {
        double[] n = Numbers(message[3..]);
        return new(long.Parse(message[0], CultureInfo.InvariantCulture), new(new(n[3], n[4], n[5], n[6]), new(n[0], n[1], n[2])));
    }

    /// <summary>Each message is its stamp, two frames, and the pose, covariance, twist and covariance.</summary>
    private static StampedPose[] AssertOdometry(string[][] messages, List<long> stamps, IReadOnlyList<StampedPose> truth)
    {
        StampedPose[] poses = [.. messages.Select(PoseOf)];
        Assert.InRange(poses.Length, 0.7 * Frames, Frames);
        Assert.Subset(stamps.ToHashSet(), poses.Select(pose => pose.Stamp).ToHashSet());
        Assert.All(messages, words => Assert.Equal(["odom", "base_link"], words[1..3]));
        int[] variances = [.. Enumerable.Range(0, 6).SelectMany(axis => (int[])[7 + 7 * axis, 49 + 7 * axis])];
        Assert.All(messages, words => Assert.All(variances, index => Assert.InRange(Numbers(words[3..])[index], 1e-15, 1e3)));
        Assert.InRange(TrajectoryError.Of(poses, truth)!.Percent, 0, 1);

        // The base turns as the true camera does, seen in axes that have x forward and z up.
        Pose TrueBase(long stamp) => truth.MinBy(pose => Math.Abs(pose.Stamp - stamp)).Pose * Pose.BodyFromOptical.Inverse();
        Assert.All(poses, pose =>
        {
            Pose moved = poses[0].Pose.Inverse() * pose.Pose, trulyMoved = TrueBase(poses[0].Stamp).Inverse() * TrueBase(pose.Stamp);
            Assert.InRange((moved.Inverse() * trulyMoved).Rotation.Angle, 0, 0.02);
        });
        return poses;
    }

    /// <summary>The camera looks at much the same wall throughout, so the points lie ahead of the base, along its x.</summary>
    private static void AssertCloudIsInView(string[] cloud, StampedPose[] poses)
    {
        Assert.Equal("odom", cloud[1]);
        double[][] points = [.. Numbers(cloud[2..]).Chunk(4)];
        Pose baseFromOdom = poses[^1].Pose.Inverse();
        Assert.InRange(points.Length, 100, 100_000);
        Assert.InRange(
            points.Select(p => baseFromOdom * new Vector3d(p[0], p[1], p[2]))
                .Count(p => p.X > Math.Abs(p.Y) / 2 && p.X > Math.Abs(p.Z) / 2),
            0.9 * points.Length,
            points.Length);
        Assert.InRange(points.Average(point => point[3]), 20, 235);
    }
}
