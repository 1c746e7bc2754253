using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

public class KeepGoingTests
{
    private static readonly Scenario Curve = new(RobotPath.Drive(new Leg(1.5, 0.8), new Leg(2.5, 0.7, 0.4)));

    [Theory]
    [InlineData(0.2, 2)]
    [InlineData(0.2, 4)]
    [InlineData(0, 2)]
    [InlineData(0, 4)]
    [InlineData(0.03, 4)]
    public void HoldsHeadingAndScaleThroughATurnOnTheSpot(double lever, double seconds)
    {
        Scenario scenario = new(RobotPath.Drive(new Leg(2.5, 0.8), new Leg(seconds, 0, Math.PI / 4), new Leg(2.5, 0.8)));

        Trip trip = new(scenario with { BaseFromCamera = scenario.BaseFromCamera with { Translation = new(lever, 0, 0.5) } });

        Assert.All(trip.Between(1, 99), step => Assert.Equal(TrackingState.Tracking, step.Estimate.State));
        Assert.InRange(trip.Scale(3.5 + seconds, 5 + seconds) / trip.Scale(0.5, 2), 0.95, 1.05);
        trip.AssertFollows(metres: 0.1, radians: 0.02);
    }

    [Fact]
    public void EachPoseIsFinishedOnceAfterALongStopOnGuessedDepths()
    {
        Scenario scenario = new(RobotPath.Drive(new Leg(1.5, 0.8), new Leg(3, 0, 0.8), new Leg(140, 0), new Leg(1.5, 0.8)))
        {
            Calibration = Optics.Ideal(128, 96),
            BaseFromCamera = Pose.BodyFromOptical with { Translation = new(0, 0, 0.5) },
        };

        Trip trip = new(scenario, new() { Points = 400 });

        Assert.Equal((1, 1), (trip.Health.Restarts, trip.FinishedShare));
    }

    [Fact]
    public void DoesNotCreepWhileParkedAmongPeople()
    {
        // Three minutes at one frame a second, with someone near at hand every few seconds.
        RobotPath path = RobotPath.Drive(new Leg(2, 0.8), new Leg(180, 0));
        Box Pacing(double x, double period) =>
            Box.Person(x, 0, default) with { Offset = seconds => new(0, seconds < 3 ? 3 : 2 * Math.Cos((seconds - 3) / period), 0) };
        IEnumerable<double> times = Enumerable.Range(0, 240).Select(frame =>
            frame / 30.0).Concat(Enumerable.Range(8, 174).Select(second => (double)second));

        Trip trip = new(new(path) { Room = Room.Around(path).With(Pacing(2.9, 1.3), Pacing(3.8, 2.1)) }, new(), times);

        Pose parked = trip.At(2.9).Estimate.OdomFromBase;
        Assert.Equal(0, trip.Health.Restarts);
        Assert.All(trip.Between(3, 182), step =>
        {
            Pose moved = parked.Inverse() * step.Estimate.OdomFromBase;
            Assert.InRange(moved.Translation.Length + moved.Rotation.Angle, 0, 0.01);
        });
    }

    [Fact]
    public void WithstandsSomeoneCrossingAhead() =>
        new Trip(Curve with { Room = Curve.Room.With(Box.Person(3, -1.8, new(0, 1, 0))) }).AssertFollows(metres: 0.03, radians: 0.01);

    [Fact]
    public void DroppedFramesAndUnevenRatesDoNoHarm()
    {
        Random random = new(3);

        Trip trip = new(Curve, times: Enumerable.Range(0, 120).Where(frame =>
            frame == 0 || (random.Next(3) > 0 && frame is < 70 or > 82)).Select(frame => frame / 30.0));

        trip.AssertFollows(metres: 0.02, radians: 0.01);
    }

    [Fact]
    public void FindsAJoltThatNoMotionModelPredicts()
    {
        Trip trip = new(Curve with
        {
            Path = new(4, seconds =>
            Curve.Path.WorldFromBase(seconds) * new Pose(Rotation.Exp(new(0, 0, seconds > 2 ? 0.25 : 0)), default))
        });

        Assert.Equal(0, trip.Health.Restarts);
        trip.AssertFollows(metres: 0.02, radians: 0.01);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(2.5)]
    [InlineData(0)]
    public void WithstandsExposureStepsWhetherOrNotItIsTold(double toldUntil)
    {
        Scenario scenario = Curve with
        {
            Calibration = Optics.Ideal().WithResponse().WithVignette(),
            Exposure = seconds =>
            seconds switch { < 1 => 10, < 2 => 4, < 3 => 12, _ => 5 }
        };

        Trip trip = new(scenario, alter: frame =>
            frame.Stamp < scenario.FirstStamp + toldUntil * 1e9 ? frame : frame with { Exposure = 0 });

        trip.AssertFollows(metres: 0.02, radians: 0.01);
    }

    [Fact]
    public void WithstandsALightThatTheExposureDoesNotExplain() =>
        new Trip(Curve with { Calibration = Optics.Ideal().WithResponse(), Light = seconds => seconds < 2 ? 1 : 0.5 })
            .AssertFollows(metres: 0.02, radians: 0.01);

    [Fact]
    public void AnUnknownVignetteAndResponseDoLittleHarm() =>
        new Trip(Curve with { Calibration = Optics.Ideal().WithVignette(0.4).WithResponse() }, stated: Optics.Ideal())
            .AssertFollows(metres: 0.02, radians: 0.01);

    [Fact]
    public void DistortionThatTheCalibrationLacksIsNotTakenForAWrongFocalLength()
    {
        Scenario scenario = Curve with { Calibration = Optics.Ideal() with { Lens = new RadialTangentialLens(K1: 0.03, 0, 0, 0) } };

        Trip trip = new(scenario, stated: Optics.Ideal());

        Step last = trip.Steps[^1];
        Assert.InRange((trip.Finished[last.Estimate.Stamp].Rotation.Inverse() * last.TrueCamera.Rotation).Angle, 0, 0.015);
    }

    [Fact]
    public void AFocalLengthThatIsOffIsMended()
    {
        Pinhole truth = Optics.Ideal().Sensor;

        Trip trip = new(Curve, stated: Optics.Ideal() with { Sensor = truth with { Fx = 1.03 * truth.Fx } });

        // Held at the wrong value, it would be off by 3 % of the turn.
        Step last = trip.Steps[^1];
        Assert.InRange((trip.Finished[last.Estimate.Stamp].Rotation.Inverse() * last.TrueCamera.Rotation).Angle, 0, 0.01);
    }

    [Fact]
    public void TheMaskHidesTheRobotsOwnBody()
    {
        const int Body = 320 * 110;
        CameraCalibration masked = Optics.Ideal() with { Mask = [.. Enumerable.Range(0, 320 * 240).Select(pixel => pixel < Body)] };
        SimulatedFrame WithBody(SimulatedFrame frame) => frame with
        {
            Image = new(320, 240, frame.Image.Bytes.ToArray().Select((grey, pixel) =>
                pixel < Body ? grey : (byte)((pixel % 320 / 7 * 73 + pixel / 2240 * 151) % 251)).ToArray()),
        };

        new Trip(Curve with { Calibration = masked }, alter: WithBody).AssertFollows(metres: 0.05, radians: 0.015);
        Assert.ThrowsAny<Exception>(() => new Trip(Curve, alter: WithBody).AssertFollows(metres: 0.05, radians: 0.015));
    }
}
