using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

public class MetresTests
{
    private static readonly Scenario Lap = new(RobotPath.Drive(new Leg(2.5, 0.8), new Leg(2, 0.6, 0.5), new Leg(1.5, 0.8)));

    [Theory]
    [InlineData(ScaleSource.Auto, 0.9, ScaleSource.Wheels, 0.02)]
    [InlineData(ScaleSource.Wheels, 0, ScaleSource.Wheels, 0.02)]
    [InlineData(ScaleSource.Height, 0.5, ScaleSource.Height, 0.03)]
    public void PosesVelocityAndMapAreInMetres(ScaleSource source, double height, ScaleSource expected, double tolerance)
    {
        Trip trip = new(Lap, new() { ScaleSource = source, CameraHeight = height });

        Assert.Equal(expected, trip.Health.Scale);
        Assert.Equal(1, trip.Scale(0, 6), tolerance);
        Twist velocity = trip.At(3.5).Estimate.Velocity;
        Assert.InRange((velocity.Linear - new Vector3d(0.6, 0, 0)).Length + (velocity.Angular - new Vector3d(0, 0, 0.5)).Length, 0, 0.06);
        Assert.True(trip.Map.Count(point => Math.Abs(point.Z) < 0.03) > 20 * trip.Map.Count(point =>
            point.Z < -0.1) + 100, "The floor is at z = 0.");
    }

    [Theory]
    [InlineData(ScaleSource.None, 0.5)]
    [InlineData(ScaleSource.Height, 0)]
    public void SaysSoWhenTheScaleIsArbitrary(ScaleSource source, double height)
    {
        Trip trip = new(new(RobotPath.Drive(new Leg(1.5, 0.8))), new() { ScaleSource = source, CameraHeight = height });

        Assert.Equal((TrackingState.Tracking, ScaleSource.None), (trip.Steps[^1].Estimate.State, trip.Health.Scale));
        Assert.DoesNotContain(trip.Steps, step => step.Estimate.IsMetric);
    }

    [Fact]
    public void AStartInATurnOnTheSpotIsInMetresToo()
    {
        Trip trip = new(new(RobotPath.Drive(new Leg(2, 0, 0.7), new Leg(1, 0.8))), new());

        Assert.Equal(TrackingState.Tracking, trip.At(1.8).Estimate.State);
        Assert.All(trip.Steps, step => Assert.True(step.Estimate.IsMetric));
        Assert.InRange(trip.Steps.Max(step => (step.Estimate.OdomFromBase.Translation - step.TrueBase.Translation).Length), 0, 0.05);
    }

    [Fact]
    public void SlipDoesNotFoolIt()
    {
        Trip trip = new(Lap with { Wheels = new() { Slip = seconds => seconds is > 3 and < 4.5 ? 0.5 : 0 } }, new());

        Assert.InRange(trip.Steps.Max(step => (step.Estimate.OdomFromBase.Translation - step.TrueBase.Translation).Length), 0, 0.08);
    }

    [Fact]
    public void CorrectionsNeverMakeThePoseJump()
    {
        Trip trip = new(Lap, new());

        Assert.All(trip.Steps.Zip(trip.Steps.Skip(1)), pair =>
        {
            Pose error = (pair.First.Estimate.OdomFromBase.Inverse() * pair.Second.Estimate.OdomFromBase)
                .Inverse() * pair.First.TrueBase.Inverse() * pair.Second.TrueBase;
            Assert.InRange(error.Translation.Length + error.Rotation.Angle, 0, 0.01);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void TheCovarianceIsOfTheSizeOfTheTrueError(double noise)
    {
        List<double> position = [], heading = [], speed = [], turning = [];
        for (int seed = 0; seed < 2; seed++)
        {
            Trip trip = new(Lap with { Room = Room.Around(Lap.Path, seed), Noise = noise, Seed = seed }, new());
            foreach ((Step before, Step step) in trip.Between(1, 6).Zip(trip.Between(1, 6).Skip(1)))
            {
                Twist trueVelocity = 1 / (step.Seconds - before.Seconds) * (before.TrueBase.Inverse() * step.TrueBase).Log();
                Estimate estimate = step.Estimate;
                position.Add(Squared(estimate.OdomFromBase.Translation - step.TrueBase.Translation, estimate.PoseCovariance, 0));
                heading.Add(Squared((estimate.OdomFromBase.Rotation * step.TrueBase.Rotation.Inverse()).Log(), estimate.PoseCovariance, 3));
                speed.Add(Squared(estimate.Velocity.Linear - trueVelocity.Linear, estimate.VelocityCovariance, 0));
                turning.Add(Squared(estimate.Velocity.Angular - trueVelocity.Angular, estimate.VelocityCovariance, 3));
            }
        }

        // The true error over the reported standard deviation. That also covers errors of the lens and of the stamps, which are exact here.
        double[] ratios = [.. new[] { position, heading, speed, turning }.Select(squares => Math.Sqrt(squares.Average()))];
        Assert.True(ratios.All(ratio => ratio is > 0.2 and < 2), string.Join(", ", ratios));
    }

    /// <summary>Three runs scatter more than the thirty of the benchmark, whose band is 0.5 to 2.</summary>
    [Theory]
    [InlineData(ScaleSource.Auto)]
    [InlineData(ScaleSource.Imu)]
    public void TheNeesOfOneSecondsMotionIsNearOne(ScaleSource sensors) =>
        Assert.All(ConsistencyTrial.Run(sensors, seeds: [0, 1, 2]), nees => Assert.InRange(nees, 1 / 3.0, 2));

    private static double Squared(Vector3d error, Covariance covariance, int first) =>
        error.Dot(error) / (covariance[7 * first] + covariance[7 * first + 7] + covariance[7 * first + 14]);
}
