using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Simulation;

namespace Sparrow.Tests.Kernels;

/// <summary>What stays in the same place in every image is a fixed pattern if it consists of spots, and none if it is straight.</summary>
public sealed class FixedPatternTests
{
    private const int Width = 320;
    private const int Height = 240;
    private const int Images = 6;

    private static readonly CameraCalibration Camera = Optics.Ideal(Width, Height) with { View = ViewKind.None };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(12)]
    public void PaintedLinesAtAnyAngleAreNoPattern(int lineWidth)
    {
        Random random = new(lineWidth);
        byte[] Noisy(float[] levels) => Array.ConvertAll(levels, level => (byte)(level + 2 * random.NextSingle()));

        Assert.All(Enumerable.Range(0, 26).Select(step => 7 * step), degrees =>
        {
            float[] lines = Lines(degrees, lineWidth);
            Assert.False(HasPattern(_ => new(Width, Height, Noisy(lines))));
        });
    }

    [Fact]
    public void AProjectorsDotsAreAPattern() => Assert.True(HasPatternOnADrive(Blemish.Dots(Camera.Sensor, count: 150)));

    [Fact]
    public void SoIsFineDirt() => Assert.True(HasPatternOnADrive(Blemish.Dirt(Camera.Sensor, count: 200, radius: 3)));

    [Fact]
    public void AndCoarseDirtBeforeBareWalls() => Assert.True(HasPatternOnADrive(Blemish.Dirt(Camera.Sensor), inCorridor: true));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACleanViewHasNone(bool inCorridor) => Assert.False(HasPatternOnADrive([], inCorridor));

    private static bool HasPatternOnADrive(Blemish[] blemishes, bool inCorridor = false)
    {
        Scenario scenario = new(RobotPath.Drive(new Leg(3, 0.8, inCorridor ? 0 : 0.2))) { Calibration = Camera, Blemishes = blemishes };
        SimulatedRobot robot = new(inCorridor ? scenario with { Room = scenario.Room.WithCorridor(0, 30) } : scenario);
        return HasPattern(index => robot.Capture(0.5 * index).Image);
    }

    private static bool HasPattern(Func<int, GreyImage> imageAt)
    {
        ImageSettings settings = new();
        Rectifier rectifier = new(Camera, new(), settings);
        Pyramid pyramid = new(rectifier.Camera, settings);
        FixedPattern pattern = new(Width, Height, settings);
        for (int index = 0; index < Images; index++)
        {
            rectifier.Apply(imageAt(index), pyramid, settings.Smoothing);
            pattern.Compare(pyramid[0]);
        }

        return pattern.IsPresent;
    }

    /// <summary>Dark parallel lines, 80 pixels apart, on a plain floor. A pixel is as dark as the share of it that a line covers.</summary>
    private static float[] Lines(int degrees, int lineWidth)
    {
        (double sine, double cosine) = double.SinCosPi(degrees / 180.0);
        return [.. Enumerable.Range(0, Width * Height).Select(pixel =>
        {
            double fromLine = Math.Abs(Math.IEEERemainder(pixel % Width * sine + pixel / Width * cosine, 80));
            return (float)(200 - 150 * Math.Clamp(lineWidth / 2.0 + 0.5 - fromLine, 0, 1));
        })];
    }
}
