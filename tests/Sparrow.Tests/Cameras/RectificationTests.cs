using Sparrow.Cameras;

namespace Sparrow.Tests.Cameras;

public class RectificationTests
{
    public static TheoryData<string> Names => SampleCameras.Names;

    [Theory]
    [MemberData(nameof(Names))]
    public void CropHasNoInvalidPixelAndNeverFoldsBack(string name)
    {
        CameraCalibration camera = SampleCameras.ByName[name];
        (Pinhole output, float[] x, float[] y) = Rectification.For(camera, new());

        Assert.True(x.All(u => u >= 0 && u <= camera.Sensor.Width - 1) && y.All(v => v >= 0 && v <= camera.Sensor.Height - 1));
        Assert.True(x.Chunk(output.Width).All(row => row.Zip(row.Skip(1)).All(pair => pair.First < pair.Second)));
    }

    [Theory]
    [InlineData("pinhole")]
    [InlineData("barrel")]
    [InlineData("pincushion")]
    [InlineData("rational")]
    public void CropReachesEveryEdgeOfTheSensor(string name)
    {
        CameraCalibration camera = SampleCameras.ByName[name];
        Rectification crop = Rectification.For(camera, new());

        Assert.InRange(crop.SourceX.Min(), 0, 1);
        Assert.InRange(crop.SourceY.Min(), 0, 1);
        Assert.InRange(camera.Sensor.Width - 1 - crop.SourceX.Max(), 0, 1);
        Assert.InRange(camera.Sensor.Height - 1 - crop.SourceY.Max(), 0, 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void FullHoldsEveryPixelWithinItsLimit(string name)
    {
        CameraCalibration calibration = SampleCameras.ByName[name] with { View = ViewKind.Full };
        Pinhole output = Rectification.OutputOf(calibration, new());
        DistortedCamera camera = new(calibration.Sensor, calibration.Lens, new());

        int seen = 0;
        for (int pixel = 0; pixel < camera.Sensor.Width * camera.Sensor.Height; pixel += 97)
        {
            if (camera.Unproject(pixel % camera.Sensor.Width, pixel / camera.Sensor.Width) is (double x, double y)
                && double.Hypot(x, y) < 3.7)
            {
                Assert.InRange(output.Fx * x + output.Cx, -0.5, output.Width - 0.5);
                Assert.InRange(output.Fy * y + output.Cy, -0.5, output.Height - 0.5);
                seen++;
            }
        }

        Assert.True(seen > 500);
    }

    [Fact]
    public void RaysBeyondTheFoldAreMasked()
    {
        CameraCalibration folding = SampleCameras.ByName["folding"] with { View = ViewKind.Explicit, Output = new(201, 3, 50, 50, 100, 1) };
        float[] middleRow = Rectification.For(folding, new()).SourceX[201..402];

        // r − 0.3 r³ turns at r = 1.054, which is 52.7 pixels from the middle.
        Assert.Equal(Enumerable.Range(100 - 52, 105), Enumerable.Range(0, 201).Where(column => float.IsFinite(middleRow[column])));
    }

    [Fact]
    public void NoneLeavesAnUndistortedImageAsItIs()
    {
        Pinhole sensor = new(641, 479, 615, 615, 319.5, 239.5);
        Rectification none = Rectification.For(new(sensor, new PinholeLens()) { View = ViewKind.None }, new());

        Assert.Equal(sensor, none.Output);
        Assert.True(
            Enumerable.Range(0, 641 * 479).All(i => Math.Abs(none.SourceX[i] - i % 641) + Math.Abs(none.SourceY[i] - i / 641) < 1e-4));
    }

    [Theory]
    [InlineData(752, 480, 752, 480)]
    [InlineData(1440, 1080, 720, 540)]
    [InlineData(1920, 1216, 769, 487)]
    [InlineData(1241, 367, 1126, 333)]
    public void LargeSensorsAreScaledDown(int width, int height, int workingWidth, int workingHeight)
    {
        Pinhole output = Rectification.OutputOf(new(new(width, height, width, width, width / 2, height / 2), new PinholeLens()), new());

        Assert.Equal((workingWidth, workingHeight), (output.Width, output.Height));
    }

    [Fact]
    public void AnEmptyCalibrationIsRefused() =>
        Assert.Throws<ArgumentException>(() => Rectification.For(new(new(640, 480, 0, 0, 0, 0), new PinholeLens()), new()));
}
