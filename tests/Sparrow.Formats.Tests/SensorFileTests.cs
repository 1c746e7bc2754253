using System.Text;
using Sparrow.Formats.Recordings;
using Sparrow.Formats.Text;
using Sparrow.Geometry;

namespace Sparrow.Formats.Tests;

public class SensorFileTests : FileTest
{
    private const long Millisecond = 1_000_000;

    private static readonly Reading[] Two =
    [
        new InertialReading(1000 * Millisecond, new(0.1, 0.2, 0.3), new(1, 2, 9.5)),
        new InertialReading(1005 * Millisecond, new(0, 0, -0.5), new(0, 0, 9.75)),
    ];

    [Theory]
    [InlineData("1 0.1 0.2 0.3 1 2 9.5\n1.005 0 0 -0.5 0 0 9.75")]
    [InlineData("Run 3\r\nt;wx;wy;wz;ax;ay;az\r\n1;0,1;0,2;0,3;1;2;9,5\r\n;;;\r\n1,005;0;0;-0,5;0;0;9,75\r\n")]
    [InlineData("1.005 0 0 -0.5 0 0 9.75\n1 0.1 0.2 0.3 1 2 9.5\n1 7 7 7 7 7 7")]
    [InlineData("ax,ay,az,wx,wy,wz,#timestamp [s]\n1,2,9.5,0.1,0.2,0.3,1\n0,0,9.75,0,0,-0.5,1.005")]
    [InlineData("1000 0.1 0.2 0.3 1 2 9.5\n1005 0 0 -0.5 0 0 9.75")]
    [InlineData("# time [s] acc_x acc_y acc_z gyro_x gyro_y gyro_z temp\n1 1 2 9.5 0.1 0.2 0.3 21\n1.005 0 0 9.75 0 0 -0.5 21")]
    public void ReadingsAreTheSameHoweverTheyWereSaved(string content)
    {
        Assert.Equal(Two, Open(content, SensorTable.Imu).Read());
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AHeaderMayPutTheQuaternionsRealPartFirst() => Assert.Equal(
        [new WheelReading(0, new(Rotation.Identity, new(1e7, 2, 0)))],
        Open("timestamp,tx,ty,tz,qw,qx,qy,qz\n0,1e7,2,0,1,0,0,0", SensorTable.Wheels).Read());

    [Fact]
    public void AMountsHeaderMayToo() => Assert.Equal(
        new(Rotation.Identity, new(1, 2, 3)), PoseFile.ReadOne(Folder.Write("mount.txt", "# qw qx qy qz x y z\n1 0 0 0 1 2 3")));

    [Theory]
    [InlineData("")]
    [InlineData("seconds x y z qx qy qz qw\n")]
    public void AnEmptyFileIsNamed(string content)
    {
        Assert.Empty(Open(content, SensorTable.Wheels).Read());
        Assert.Contains("readings.txt: is empty", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("3 0.3 0", "found 3 field(s)")]
    [InlineData("3 nan 0 0 0 0 0 1", "'nan' is not a finite number")]
    [InlineData("3 0 0 0 0 0 0 0", "the quaternion's length is 0")]
    public void ABadRowIsSkippedAndNamed(string row, string cause)
    {
        Assert.Equal(2, Open($"1 0 0 0 0 0 0 1\n2 0 0 0 0 0 0 1\n{row}", SensorTable.Wheels).Read().Count());
        Assert.All(["line 3", cause, "1 bad row(s) skipped"], part => Assert.Contains(part, Assert.Single(Warnings)));
    }

    [Fact]
    public void AFileOfAnotherKindIsRefused()
    {
        AssertRefused(() => Open("1 2 3\n2 3 4", SensorTable.Wheels), "line 1", "expected 'seconds x y z qx qy qz qw'");
        AssertRefused(() => Open(new('7', LongTextFile.PartLength + 1), SensorTable.Wheels), "line 1", "over the limit");
    }

    [Theory]
    [InlineData("utf-8", "\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("latin1", "\r")]
    public void ALongFileReadInPartsHasTheLinesOfTheWhole(string encoding, string lineEnd)
    {
        Random random = new(3);
        string text = string.Concat(Enumerable.Range(0, 60_000).Select(_ => $"{random.Next(99)}\u00a0{random.Next(9)}{lineEnd}"));
        string path = Folder.Write("long.txt", Encoding.GetEncoding(encoding).GetBytes(text));
        static string Describe(TextLine line) => $"{line.Source} {string.Join('|', line.Fields)}";

        Assert.Equal(
            TextFile.Read(path).Lines().Select(Describe), LongTextFile.Parts(path).SelectMany(part => part.Lines()).Select(Describe));
        Assert.InRange(LongTextFile.Parts(path).Count(), 8, 16);
    }

    [Fact]
    public void ADamagedFileIsReadInOrderOrRefused()
    {
        string[] scraps = ["", "\n", "-", "e99", "1e-400", "\0", "#", ",", ";", " ", "nan", "9999999999999999999", "t x", "[", "\r", "."];
        string good = "# t x y z qx qy qz qw\n" + string.Concat(Enumerable.Range(1, 4).Select(row => $"{row}.5 {row} 0 0 0 0 0 1\n"));
        Random random = new(11);
        int refused = 0;
        for (int trial = 0; trial < 1000; trial++)
        {
            StringBuilder text = new(good);
            for (int hits = random.Next(1, 8); hits > 0; hits--)
            {
                int at = random.Next(text.Length);
                text.Remove(at, random.Next(2)).Insert(at, scraps[random.Next(scraps.Length)]);
            }

            Exception? error = Record.Exception(() =>
            {
                long[] stamps = [.. Open($"{text}", SensorTable.Wheels).Read().Select(reading => reading.Stamp)];
                Assert.Equal(stamps.Order().Distinct(), stamps);
            });
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 900);
    }

    /// <summary>In milliseconds: frames come each 100 but for a gap, and the wheels each 50 until they stop.</summary>
    [Theory]
    [InlineData(600, 9000, "")]
    [InlineData(800, 9000, "300 400 500 600 700")]
    [InlineData(8000, 520, "300 400 500")]
    [InlineData(8000, 0, "")]
    public void MissingFramesAreMarkedWhileTheWheelsGoOn(long comeback, long wheelsStop, string missing)
    {
        IEnumerable<(long, Reading)> wheels = Enumerable.Range(0, (int)(wheelsStop / 50) + 1)
            .Select(step => (50 * step * Millisecond, (Reading)new WheelReading(50 * step * Millisecond, Pose.Identity)));
        using MotionStreams motion = new(wheels, []);
        Reading[] readings = [.. ((long[])[0, 100, 200, comeback]).SelectMany(ms => motion.Before(ms * Millisecond, ms * Millisecond))];

        Assert.Equal(missing, string.Join(' ', readings.OfType<MissingFrame>().Select(frame => frame.Stamp / Millisecond)));
        Assert.All(
            readings.Index().Where(entry => entry.Item is MissingFrame),
            entry => Assert.InRange(readings[entry.Index - 1].Stamp - entry.Item.Stamp, 0, 50 * Millisecond));
    }

    private SensorFile Open(string content, SensorTable table) => new(Folder.Write("readings.txt", content), table, TimeUnit.Seconds, Log);
}
