using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Formats.Tests;

/// <summary>Data sets as they are downloaded, and times in every usual unit and place.</summary>
public class DownloadedRecordingTests : FileTest
{
    private const long Date = 1_403_636_584_950_000_000;
    private const long Period = 50_000_000;

    private static readonly (long Stamp, int Level)[] Dated = [.. Enumerable.Range(0, 4).Select(index => (Date + index * Period, index))];

    [Theory]
    [InlineData("times.txt", "1403636584950|1403636585000|1403636585050|1403636585100")]
    [InlineData("times.txt", "0 1403636584950000|1 1403636585000000|2 1403636585050000|3 1403636585100000")]
    [InlineData("timestamps.txt", "1403636584950000000|1403636585000000000|1403636585050000000|1403636585100000000")]
    [InlineData("images/times.txt", "1403636584.95|1403636585|1403636585.05|1403636585.1")]
    [InlineData("data.csv", "1403636584950,0.png,a|1403636585000,1.png,b|1403636585050,2.png,c|1403636585100,3.png,d")]
    [InlineData("times.csv", "file,time|0.png,1403636584950|1.png,1403636585000|2.png,1403636585050|3.png,1403636585100")]
    [InlineData("times.txt", "2014-06-24 19:03:04.95|2014-06-24T19:03:05Z|2014-06-24T21:03:05.05+02:00|2014-06-24 19:03:05,100")]
    public void DatesAreReadInAnyUnitWithoutAWord(string name, string rows)
    {
        WriteImages("images/{0}.png");
        Folder.Write(name, rows.Replace('|', '\n'));

        Assert.Equal(Dated, Frames());
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(1_000_000, "milliseconds")]
    [InlineData(1000, "microseconds")]
    [InlineData(1, "nanoseconds")]
    public void TheUnitOfTimesSinceBootIsToldByTheirStepsAndSaid(long unit, string name)
    {
        const long Uptime = 2_000_000_000;
        WriteImages("images/{0}.png");
        Folder.Write("times.txt", string.Join('\n', Dated.Select(frame => (Uptime + frame.Level * Period) / unit)));

        Assert.Equal(Dated.Select(frame => (Uptime + frame.Level * Period, frame.Level)), Frames());
        Assert.Contains($"taken to be in {name}", Assert.Single(Warnings));
    }

    [Fact]
    public void AnyRateStartAndUnitComeBackExactly()
    {
        Random random = new(12);
        for (int trial = 0; trial < 2000; trial++)
        {
            long unit = random.GetItems<long>([1, 1000, 1_000_000, 1_000_000_000], 1)[0];
            long period = random.NextInt64(5, 1000) * 1_000_000;
            long start = random.Next(3) switch { 0 => 0, 1 => random.NextInt64(1L << 46), _ => Date + random.NextInt64(1L << 58) };
            long[] stamps = [.. Enumerable.Range(0, 20).Select(frame => start + frame * period + random.NextInt64(period / 5))];
            decimal[] times = Array.ConvertAll(stamps, stamp => (decimal)stamp / unit);

            Assert.Equal(stamps, times.Select(time => TimeUnit.Of(times[..2], TimeUnit.Seconds).ToStamp(time) ?? 0));
        }
    }

    [Fact]
    public void DamagedTimesAreReadOrRefused()
    {
        string[] scraps =
            ["", "\n", "-", "e99", "e-99", "#", ",", " ", "99999999999999999999", "0.png", "time", "2014-13-40 19:03:04", "."];
        WriteImages("images/{0}.png");
        using ImageFiles images = new(Folder["images"]);
        Random random = new(13);
        int refused = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            string text = trial % 2 == 0 ? "0 1.0 5\n1 1.1 5\n2 1.2 5\n3 1.3 5" : "time file\n1.0 0.png\n1.1 1.png\n1.2 2.png";
            for (int hits = random.Next(1, 4); hits > 0; hits--)
            {
                int at = random.Next(text.Length);
                text = text.Remove(at, random.Next(2)).Insert(at, scraps[random.Next(scraps.Length)]);
            }

            Exception? error = Record.Exception(() =>
                (FrameList.Read(Folder.Write("times.txt", text), images, Log), NamedTimes.Of(text.Split())));
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 900);
    }

    [Fact]
    public void TimesThatNeverChangeAreNamed()
    {
        WriteImages("images/{0}.png");
        Folder.Write("times.txt", "0 7.5\n1 7.5\n2 7.5\n3 7.5");

        AssertRefused(Frames, "times.txt", "never change");
    }

    [Theory]
    [InlineData("1403636584.950000 1403636585.000000 1403636585.050000 1403636585.100000")]
    [InlineData("1403636584.95 1403636585.0 1403636585.05 1403636585.1")]
    [InlineData("1403636584.950000000 1403636585.0 1403636585.50000000 1403636585.100000000")]
    [InlineData("1403636584_950000000 1403636585_0 1403636585_50000000 1403636585_100000000")]
    [InlineData("cam0_1403636584950 cam0_1403636585000 cam0_1403636585050 cam0_1403636585100")]
    [InlineData("1403636584950000000 1403636585000000000 1403636585050000000 1403636585100000000")]
    public void TimesAreTakenFromTheImagesNames(string names)
    {
        foreach ((int level, string name) in names.Split().Index())
        {
            Folder.Write($"{name}.png", Plain(level));
        }

        Assert.Equal(Dated, Frames());
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("{0}0.png")]
    [InlineData("cam1_frame{0:0000}.png")]
    [InlineData("20240131_12000{0}.png")]
    public void NumbersThatCountAreNoTimes(string pattern)
    {
        WriteImages(pattern);

        Assert.Equal(Dated.Select(frame => (frame.Level * 1_000_000_000L / 30, frame.Level)), Frames());
    }

    [Fact]
    public void ATumRgbdFolderGivesTheListedColourImages()
    {
        WriteImages("rgbd_dataset_freiburg1_xyz/rgb/{0}.png");
        WriteImages("rgbd_dataset_freiburg1_xyz/depth/{0}.png");
        Folder.Write("rgbd_dataset_freiburg1_xyz/rgb.txt", "# color images\n1403636585.000000 rgb/1.png\n1403636585.100000 rgb/3.png\n");

        Assert.Equal([Dated[1], Dated[3]], Frames());
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData("2014_06_24/2014_06_24_drive_0001_sync")]
    [InlineData("2014_06_24/2014_06_24_drive_0001_sync/image_00/")]
    public void AKittiRawDriveIsReadFromAnyLevelWithTheDaysCalibration(string level)
    {
        const string Camera = "2014_06_24/2014_06_24_drive_0001_sync/image_00";
        WriteImages(Camera + "/data/{0:0000000000}.png");
        Folder.Write(
            $"{Camera}/timestamps.txt",
            string.Concat("04.95 05.00 05.05 05.10".Split().Select(seconds => $"2014-06-24 19:03:{seconds}0000000\n")));
        Folder.Write("2014_06_24/calib_cam_to_cam.txt", "S_rect_00: 80 64\nP_rect_00: 61 0 40 0 0 61 32 0 0 0 1 0\n");
        using SequenceFolder folder = new(Path.Join(Folder.Root, level), Log);

        Assert.Equal(Dated.Select(frame => frame.Stamp), folder.Read().Select(frame => frame.Stamp));
        Assert.Equal(61, folder.Calibration!.Sensor.Fx);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void EurocsImuIsReadWithItsMount()
    {
        WriteImages("mav0/cam0/data/{0}.png");
        Folder.Write("mav0/cam0/data.csv", $"#timestamp [ns],filename\n{Date},0.png\n");
        Folder.Write("mav0/cam0/sensor.yaml", "T_BS:\n  cols: 4\n  rows: 4\n  data: [0, -1, 0, 0.5, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]");
        Folder.Write("mav0/imu0/sensor.yaml", "T_BS:\n  data: [1, 0, 0, 0.1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]");
        Folder.Write(
            "mav0/imu0/data.csv",
            "#timestamp [ns],w_RS_S_x [rad s^-1],w_RS_S_y [rad s^-1],w_RS_S_z [rad s^-1],a_RS_S_x [m s^-2],a_RS_S_y [m s^-2],"
            + $"a_RS_S_z [m s^-2]\r\n{Date},0.1,0.2,0.3,8,1,-3\r\n");
        using SequenceFolder folder = new(Folder.Root, Log);

        Assert.Equal(new InertialReading(Date, new(0.1, 0.2, 0.3), new(8, 1, -3)), folder.Read().First());
        AssertNear(new(0.4, 1, 0), folder.ImuFromCamera!.Value * new Vector3d(1, 0, 0));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void TumVisImuIsReadWithItsChain()
    {
        WriteImages("dso/cam0/images/{0}.png");
        Folder.Write("dso/cam0/times.txt", string.Join('\n', Dated.Select(frame => $"{frame.Stamp} {frame.Stamp / 1e9m} 3.5")));
        Folder.Write("dso/imu.txt", $"# timestamp[ns] w.x w.y w.z a.x a.y a.z\n{Date} 0.1 0.2 0.3 8 1 -3\n");
        Folder.Write("dso/camchain.yaml", "cam0:\n  T_cam_imu: [[1, 0, 0, 0.5], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]");
        using SequenceFolder folder = new(Folder.Root, Log);

        Assert.Equal(new InertialReading(Date, new(0.1, 0.2, 0.3), new(8, 1, -3)), folder.Read().First());
        AssertNear(new(-0.5, 0, 0), folder.ImuFromCamera!.Value.Translation);
    }

    [Fact]
    public void AnImuFileOfAnotherFormCostsOnlyTheImu()
    {
        WriteImages("images/140363658{0}.5.png");
        Folder.Write("imu.txt", "1 2 3\n2 3 4");

        Assert.Equal(4, Frames().Length);
        Assert.EndsWith("found 3 field(s); the IMU is not used", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData(-3600)]
    [InlineData(3600)]
    public void WheelsOnAnotherClockAreHandedOutSoThatItShows(int seconds)
    {
        WriteImages("images/140363658{0}.5.png");
        Folder.Write("wheel_odometry.txt", $"{1403636580 + seconds} 0 0 0 0 0 0 1\n{1403636581 + seconds} 1 0 0 0 0 0 1");
        using SequenceFolder folder = new(Folder.Root, Log);

        Assert.IsType<WheelReading>(folder.Read().First());
    }

    [Theory]
    [InlineData("cam0:\n  T_cam_imu:\n  - [0, 1, 0, 0]\n  - [-1, 0, 0, 0.4]\n  - [0, 0, 1, 0]\n  - [0, 0, 0, 1]\n")]
    [InlineData("%YAML:1.0\ncam0:\n  T_imu_cam: [[0, -1, 0, 0.4], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]\n")]
    [InlineData("0.4 0 0 0 0 0.70710678 0.70710678")]
    public void AChainOrALineGivesTheImusMountOverTheRecordings(string content)
    {
        ImuMount mount = new(ParameterSet.Defaults.WithAssignment($"imu.mount:={Folder.Write("mount", content)}"), Log);

        AssertNear(new(0.4, 1, 0), mount.Choose(Pose.Identity)!.Value * new Vector3d(1, 0, 0));
    }

    [Fact]
    public void TheCamerasChainGivesTheImusMountOnlyWhereNothingElseDoes()
    {
        string chain = Folder.Write("chain.yaml", "cam0:\n  T_cam_imu: [[1, 0, 0, 2], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]");
        ImuMount mount = new(ParameterSet.Defaults.WithAssignment($"camera.calibration:={chain}"), Log);

        Assert.Equal(Pose.Identity, mount.Choose(Pose.Identity));
        AssertNear(new(-2, 0, 0), mount.Choose(null)!.Value.Translation);
    }

    [Theory]
    [InlineData("cam0:\n  intrinsics: [1, 1, 1, 1]", "has no T_cam_imu")]
    [InlineData("cam0:\n  T_cam_imu: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1]]", "not a rotation")]
    [InlineData("cam0:\n  T_cam_imu: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0.1, 0, 0, 1]]", "last row")]
    public void ABadChainIsExplained(string content, string cause) =>
        AssertRefused(() => ImuMount.Read(Folder.Write("chain.yaml", content)), "chain.yaml", cause);

    private static void AssertNear(Vector3d expected, Vector3d actual) => Assert.InRange((actual - expected).Length, 0, 1e-9);

    private void WriteImages(string pattern) =>
        Array.ForEach(Dated, frame => Folder.Write(string.Format(provider: null, pattern, frame.Level), Plain(frame.Level)));

    private (long Stamp, int Level)[] Frames()
    {
        using SequenceFolder folder = new(Folder.Root, Log);
        return [.. folder.Read().OfType<FrameReading>().Select(frame => (frame.Stamp, (int)frame.Image.Bytes.Span[0]))];
    }
}
