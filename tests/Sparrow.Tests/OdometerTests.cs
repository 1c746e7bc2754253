using Sparrow.Images;
using Sparrow.Simulation;
using Sparrow.Tests.Motion;

namespace Sparrow.Tests;

public class OdometerTests
{
    private static readonly Scenario Curve = new(RobotPath.Drive(new Leg(1, 0.8), new Leg(2, 0.7, 0.4)));

    [Fact]
    public void TwoRunsGiveTheSameBits()
    {
        Trip first = new(Curve);
        Trip second = new(Curve);

        Assert.NotEmpty(first.Map);
        Assert.Equal(first.Finished, second.Finished);
        Assert.Equal(first.Map, second.Map);
    }

    [Fact]
    public void MappingOnItsOwnThreadFollowsThePathToo() =>
        new Trip(Curve, new() { Live = true }).AssertFollows(metres: 0.05, radians: 0.02);

    [Theory]
    [InlineData(200, 4)]
    [InlineData(8000, 10)]
    public void WorksAtTheLimitsOfItsSettings(int points, int keyframes) =>
        new Trip(Curve, new() { Points = points, Keyframes = keyframes }).AssertFollows(metres: 0.08, radians: 0.03);

    [Fact]
    public void RefusesWhatItCannotUse()
    {
        using Odometer odometer = new(Optics.Ideal(), new());
        odometer.Track(new GreyImage(320, 240, new byte[320 * 240]), stamp: 5);

        Assert.Contains("320x240", Assert.Throws<ArgumentException>(() => odometer.Track(new GreyImage(2, 2, new byte[4]), 6)).Message);
        Assert.ThrowsAny<ArgumentException>(() => odometer.Track(new GreyImage(320, 240, new byte[320 * 240]), stamp: 5));
        Assert.Throws<ArgumentException>(() => odometer.BaseFromCamera = default);
        Assert.Throws<ArgumentException>(() => odometer.BaseFromImu = new(new(0, 0, 0, 1), new(double.NaN, 0, 0)));
        Assert.Throws<ArgumentException>(() => new Odometer(Optics.Ideal(161, 37), new()));
        Assert.Throws<ArgumentException>(() => new Odometer(Optics.Ideal(), new() { Points = 1 }));
        Assert.Throws<ArgumentException>(() => new Odometer(Optics.Ideal() with { Vignette = [1] }, new()));
    }

    [Theory]
    [InlineData(ScaleSource.Height)]
    [InlineData(ScaleSource.Wheels)]
    public void AMountThatComesLateStillLevelsTheOdomFrame(ScaleSource source)
    {
        using Odometer odometer = new(Curve.Calibration, new() { ScaleSource = source, CameraHeight = 0.5 });
        Estimate last = default;
        SimulatedFrame[] frames = [.. new SimulatedRobot(Curve).Record()];
        foreach ((int index, SimulatedFrame frame) in frames.Index())
        {
            odometer.BaseFromCamera = index < 2 ? odometer.BaseFromCamera : Curve.BaseFromCamera;
            odometer.AddWheelOdometry(frame.Stamp, frame.WheelOdomFromBase);
            last = odometer.Track(frame.Image, frame.Stamp, frame.Exposure);
        }

        Assert.InRange((last.OdomFromBase.Translation - frames[^1].WorldFromBase.Translation).Length, 0, 0.1);
    }

    [Fact]
    public void NoiseGivesNoPose()
    {
        Random random = new(4);
        SimulatedFrame Noise(SimulatedFrame frame) =>
            frame with { Image = new(320, 240, frame.Image.Bytes.ToArray().Select(_ => (byte)random.Next(256)).ToArray()) };

        Trip trip = new(new(RobotPath.Drive(new Leg(1, 0.8))), alter: Noise);

        Assert.DoesNotContain(trip.Steps, step => step.Estimate.HasPose);
        Assert.Empty(trip.Finished);
    }

    [Fact]
    public void AfterFinishItGoesOnFromWhereItWasAtAnyStamp()
    {
        SimulatedFrame[] frames = [.. new SimulatedRobot(Curve).Record().Take(40)];
        using Odometer odometer = new(Curve.Calibration, new());
        Estimate[] Play() =>
            [.. frames.Select(frame => odometer.Track(frame.Image, frame.Stamp, frame.Exposure)).Where(estimate => estimate.HasPose)];

        Estimate[] first = Play();
        odometer.Finish();
        odometer.Finish();
        Estimate[] second = Play();

        double travelled = first[^1].OdomFromBase.Translation.Length;
        Assert.InRange((second[0].OdomFromBase.Translation - first[^1].OdomFromBase.Translation).Length, 0, 0.05 * travelled);
        Assert.InRange(second[^1].OdomFromBase.Translation.Length / travelled, 1.7, 2.2);
    }
}
