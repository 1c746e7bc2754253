using System.IO.Compression;
using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Formats.Tests;

public class RecordingTests : FileTest
{
    private const string Camera = "Pinhole 60 60 40 32 0\n80 64\nnone\n80 64\n";

    [Fact]
    public void ImagesComeInNaturalOrderWithoutStraysAtTheStatedRate()
    {
        foreach (int number in Enumerable.Range(1, 11))
        {
            Folder.Write($"images/{number}.{(number % 2 == 0 ? "PNG" : "png")}", Plain(number));
        }

        Array.ForEach(["Thumbs.db", "._1.png", ".DS_Store", "notes.txt"], stray => Folder.Write($"images/{stray}", "stray"));

        Assert.Equal(Enumerable.Range(0, 11).Select(index => (index * 1_000_000_000L / 30, index + 1, 0.0)), Frames());
        Assert.Contains("30 frames a second", Assert.Single(Warnings));
    }

    [Fact]
    public void NamesThatAreTimesSortByTime()
    {
        Array.ForEach(
            [("9.95", 1), ("10.05", 2), ("10.1", 3), ("10.15", 4)], image => Folder.Write($"{image.Item1}.png", Plain(image.Item2)));

        Assert.Equal([1, 2, 3, 4], Frames().Select(frame => frame.Level));
    }

    [Theory]
    [InlineData("0 1403636584.763555584 2.5\n1 1403636584.813555456 4\n")]
    [InlineData("\ufeff# id time exposure\r\n0\t1403636584.763555584\t2.5\r\n\r\n1\t1403636584.813555456\t4.0")]
    [InlineData("id,seconds,exposure\n0,1403636584.763555584,2.5\n1,1403636584.813555456,4\n,,\n")]
    [InlineData("id;seconds;exposure\n0;1403636584,763555584;2,5\n1;1403636584,813555456;4\n")]
    [InlineData("\"a.png\",\"1403636584,763555584\",\"2,5\"\n\"b.png\",\"1.403636584813555456e9\",\"4\"\n")]
    [InlineData("Exposure,Timestamp\n2.5,1403636584.763555584\n4,1403636584.813555456\n")]
    public void TimesAreExactHoweverTheyWereSaved(string times)
    {
        WriteImages("images", 2);
        Folder.Write("times.txt", times);

        Assert.Equal([(1403636584763555584, 0, 2.5), (1403636584813555456, 1, 4)], Frames());
    }

    [Theory]
    [InlineData("0 0.0\n1 0.1\n2 0.2", "has 3 times for 2 images")]
    [InlineData("0 0.0\n1 soon", "line 2: 'soon' is not a time in seconds")]
    [InlineData("0 1e30\n1 2e30", "line 1: '1e30' is not a time in seconds")]
    [InlineData("0 0.0 1\n1 0.1 nan", "line 2: 'nan'")]
    [InlineData("0 0.0\n1", "line 2: expected 'id seconds")]
    public void BadTimesAreExplained(string times, string explanation)
    {
        WriteImages("images", 2);
        Folder.Write("times.txt", times);

        AssertRefused(() => Frames(), "times.txt", explanation);
    }

    [Fact]
    public void ADamagedOrOddImageIsSkippedWithAWarning()
    {
        WriteImages("images", 4);
        Folder.Write("images/0.png", Plain(0)[..60]);
        Folder.Write("images/2.png", Plain(2, width: 90));
        Folder.Write("times.txt", "0 0\n1 1\n2 2\n3 3");

        Assert.Equal([(1_000_000_000, 1, 0), (3_000_000_000, 3, 0)], Frames());
        Assert.Collection(
            Warnings,
            warning => Assert.Contains("0.png: the image is truncated", warning),
            warning => Assert.Contains("2.png: is 90x64", warning));
    }

    [Fact]
    public void TwelveBitsInsideSixteenAreStretched()
    {
        Folder.Write("images/0.png", Plain(100, wide: true));
        Folder.Write("images/1.png", Plain(4095, wide: true));
        using SequenceFolder folder = new(Folder.Root, Log);

        Assert.Equal([1600, 65535], folder.Read().OfType<FrameReading>().Select(frame => (int)frame.Image.Words.Span[0]));
    }

    [Fact]
    public void EachFrameFollowsTheFirstLaterWheelReading()
    {
        WriteImages("images", 2);
        Folder.Write("times.txt", "0 1.0\n1 2.0");
        Folder.Write("wheel_odometry.txt", string.Concat("0.5 1.2 1.6 2.0 2.4".Split().Select(time => $"{time} {time} 0 0 0 0 0 1\n")));
        Folder.Write("mount.txt", "x y z qx qy qz qw\n0.2 0 0.5 -0.5 0.5 -0.5 0.5");
        using SequenceFolder folder = new(Folder.Root, Log);

        Assert.Equal(
            "0.5 1.2 frame 1.6 2 2.4 frame",
            string.Join(
                ' ', folder.Read().Select(reading => reading is WheelReading wheel ? $"{wheel.OdomFromBase.Translation.X}" : "frame")));
        Assert.Equal(Pose.BodyFromOptical with { Translation = new(0.2, 0, 0.5) }, folder.BaseFromCamera);
    }

    [Fact]
    public void ATumMonoFolderIsReadFromItsZip()
    {
        WriteImages("unpacked", 2);
        ZipFile.CreateFromDirectory(Folder["unpacked"], Folder["images.zip"]);
        Folder.Write("times.txt", "00000 1.5 10.0\n00001 1.6 11.0");
        Folder.Write("camera.txt", "0.75\t0.9375\t0.5\t0.5\t0.9\n80 64\n0.4 0.53 0.5 0.5 0\n80 64");
        Folder.Write("groundtruthSync.txt", "1.5 1 2 3 0 0 0 1\n1.6 NaN NaN NaN NaN NaN NaN NaN");

        AssertDataset("", [(1_500_000_000, 0, 10), (1_600_000_000, 1, 11)], new(1, 2, 3));
    }

    [Fact]
    public void AZipEntryOverTheLimitIsRefusedUnread()
    {
        using (ZipArchive zip = ZipFile.Open(Folder["images.zip"], ZipArchiveMode.Create))
        {
            using Stream entry = zip.CreateEntry("0.png", CompressionLevel.Fastest).Open();
            byte[] megabyte = new byte[1 << 20];
            Array.ForEach(new int[257], _ => entry.Write(megabyte));
        }

        AssertRefused(() => Frames(), "images.zip/0.png", "over the limit of 256 MB");
        Folder.Write("images.zip", "not an archive");
        AssertRefused(() => Frames(), "images.zip", "cannot be read");
    }

    [Theory]
    [InlineData("")]
    [InlineData("mav0")]
    [InlineData("mav0/cam0/")]
    public void AEurocFolderIsReadFromAnyLevel(string level)
    {
        WriteImages("mav0/cam0/data", 3);
        Folder.Write("mav0/cam0/data.csv", "#timestamp [ns],filename\r\n1403636579763555584,0.png\r\n1403636579813555456,2.png\r\n");
        Folder.Write(
            "mav0/cam0/sensor.yaml",
            "T_BS:\n  data: [1, 0, 0, 0.5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]\nresolution: [80, 64]\nintrinsics: [60, 60, 40, 32]\n"
            + "distortion_model: none");
        Folder.Write("mav0/state_groundtruth_estimate0/data.csv", "#timestamp, p_RS_R_x [m]\n1403636579763555584,1,2,3,0,0,0,1,0,0,0\n");

        AssertDataset(level, [(1403636579763555584, 0, 0), (1403636579813555456, 2, 0)], new(0.5, 2, 3));
    }

    [Fact]
    public void ATumViFolderIsReadWithItsExposuresThoughItsLinkIsLost()
    {
        WriteImages("mav0/cam0/data", 2);
        Folder.Write("mav0/cam0/data.csv", "1,0.png\n2,1.png");
        Folder.Write("dso/cam0/times.txt", "# filename timestamp[s] exposure[ms]\n0 1520530308.199447626 3.5\n1 1520530308.249448626 3.6");
        Folder.Write("dso/cam0/camera.txt", Camera);
        Folder.Write("dso/camchain.yaml", "cam0:\n  T_cam_imu: [[1, 0, 0, 0.5], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]");
        Folder.Write("dso/gt_imu.csv", "# timestamp[ns],tx,ty,tz,qw,qx,qy,qz\n1520530308199447626,1,2,3,1,0,0,0");

        AssertDataset("", [(1520530308199447626, 0, 3.5), (1520530308249448626, 1, 3.6)], new(0.5, 2, 3));
    }

    [Theory]
    [InlineData("0.000000e+00\n1.037359e-01\n")]
    [InlineData("0,000000e+00\n1,037359e-01\n")]
    public void AKittiFolderTakesItsSizeFromTheImages(string times)
    {
        WriteImages("sequences/00/image_0", 2);
        Folder.Write("sequences/00/times.txt", times);
        Folder.Write(
            "sequences/00/calib.txt", "P0: 60 0 40 0 0 60 32 0 0 0 1 0\nP1: 60 0 40 -30 0 60 32 0 0 0 1 0\nTr: 1 0 0 0 0 1 0 0 0 0 1 0\n");
        Folder.Write("poses/00.txt", "1 0 0 1 0 1 0 2 0 0 1 3\n");

        AssertDataset("sequences/00", [(0, 0, 0), (103_735_900, 1, 0)], new(1, 2, 3));
    }

    [Fact]
    public void AParameterStandsInForADamagedFileAndTheOthersStillApply()
    {
        WriteImages("images", 1);
        Folder.Write("camera.txt", "damaged");
        Folder.Write("vignette.png", Plain(200));
        using SequenceFolder folder = new(Folder.Root, Log);
        CameraCalibration camera = CameraRecording.Of(
            Folder.Root,
            folder,
            ParameterSet.Defaults.WithAssignment($"camera.calibration:={Folder.Write("good", Camera)}"),
            Log).Camera;

        Assert.Equal((60, 80 * 64), (camera.Sensor.Fx, camera.Vignette?.Count));
        AssertRefused(() => folder.Calibration, "camera.txt");
    }

    [Fact]
    public void AVideoGivesItsFramesAndNeedsACalibration()
    {
        using (VideoWriter writer = new(Folder["clip.avi"], FourCC.MJPG, 25, new(80, 64)))
        {
            foreach (int level in (int[])[50, 100, 150])
            {
                using Mat frame = new(64, 80, MatType.CV_8UC3, Scalar.All(level));
                writer.Write(frame);
            }
        }

        using VideoFile video = new(Folder["clip.avi"], Log);

        Assert.Equal(
            [(0, 1), (40_000_000, 2), (80_000_000, 3)],
            video.Read().OfType<FrameReading>().Select(frame => (frame.Stamp, (frame.Image.Bytes.Span[0] + 5) / 50)));
        AssertRefused(() => CameraRecording.Of("clip.avi", video, ParameterSet.Defaults, Log), "clip.avi", "camera.calibration");
        AssertRefused(() => new VideoFile(Folder.Write("bad.mp4", "no video"), Log), "bad.mp4");
        AssertRefused(() => new VideoFile(Folder.Write("new.mkv", "a track of V_AV1"), Log), "new.mkv: is AV1 video");
    }

    private void WriteImages(string folder, int count) =>
        Array.ForEach([.. Enumerable.Range(0, count)], index => Folder.Write($"{folder}/{index}.png", Plain(index)));

    private (long Stamp, int Level, double Exposure)[] Frames(string subfolder = "")
    {
        using SequenceFolder folder = new(Path.Join(Folder.Root, subfolder), Log);
        return [.. folder.Read().OfType<FrameReading>().Select(frame => (frame.Stamp, (int)frame.Image.Bytes.Span[0], frame.Exposure))];
    }

    private void AssertDataset(string subfolder, (long Stamp, int Level, double Exposure)[] frames, Vector3d truePosition)
    {
        using SequenceFolder folder = new(Path.Join(Folder.Root, subfolder), Log);
        StampedPose truth = Assert.Single(GroundTruth.Of(folder.Layout));

        Assert.Equal(frames, Frames(subfolder));
        Assert.Equal((80, 64, 60.0), (folder.Calibration!.Sensor.Width, folder.Calibration.Sensor.Height, folder.Calibration.Sensor.Fx));
        Assert.Equal((frames[0].Stamp, truePosition), (truth.Stamp, truth.Pose.Translation));
        Assert.Empty(Warnings);
    }
}
