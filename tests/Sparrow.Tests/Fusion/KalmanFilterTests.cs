using MathNet.Numerics.LinearAlgebra;
using Sparrow.Fusion.Filter;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Tests.Fusion;

public class KalmanFilterTests
{
    private const int Size = ErrorIndex.Size;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnUpdateIsThatOfTheTextbook(int seed)
    {
        KalmanFilter filter = AnyFilter(seed, out Matrix<double> before);
        Vector3d bias = filter.State.GyroscopeBias;
        Matrix<double> picks = Matrix<double>.Build.Dense(3, Size, (row, column) => column == ErrorIndex.GyroscopeBias + row ? 1 : 0);
        Matrix<double> innovation = picks * before * picks.Transpose() + 0.25 * Matrix<double>.Build.DenseIdentity(3);
        Matrix<double> gain = before * picks.Transpose() * innovation.Inverse();
        Vector<double> residual = Vector<double>.Build.Dense([bias.X, bias.Y, bias.Z]);
        double delay = filter.State.Delay;

        double miss = filter.Test(default(NoBias), Covariances.Isotropic(0.5, 1));
        filter.Accept();

        Assert.Equal(residual * innovation.Solve(residual), miss, 1e-6);
        Assert.Equal(delay - (gain * residual)[ErrorIndex.Delay], filter.State.Delay, 1e-6);
        Assert.InRange((Covariance(filter) - (before - gain * picks * before)).FrobeniusNorm(), 0, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoSensorLearnsWhereTheRobotIsOrWhereItHeads(int seed)
    {
        // All that is unknown is a shift and a turn about gravity of everything together.
        KalmanFilter filter = AnyFilter(seed, out _);
        filter.Covariance.Clear();
        RobotState state = filter.State;
        Pose moved = Pose.Exp(new(new(0.1, -0.2, 0.3), new(0, 0, 0.1)));
        filter.AddNoise(state with
        {
            Pose = moved * state.Pose,
            Velocity = moved.Rotation * state.Velocity,
            Previous = moved * state.Previous,
            Keyframe = moved * state.Keyframe,
        });
        double heading = filter.Deviation(ErrorIndex.Pose + 5);

        filter.Predict(
            new ImuPropagation(new(Rotation.Exp(new(0.1, 0, 0.2)), new(0, 1, 2), new(0, 0, 0.1), default, 0, 0), default, default, 0.1));

        Assert.Equal(heading, filter.Deviation(ErrorIndex.Pose + 5), 1e-6);
        Assert.InRange(Covariances.LinearDeviation(filter.CovarianceOf(new CameraMeasurement(moved, default, null))), 0, 1e-5);
        Assert.InRange(Covariances.LinearDeviation(filter.CovarianceOf(new WheelMeasurement(new WheelMotion(moved.Log(), 0, 0)))), 0, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EachMeasurementNamesAllTheErrorsThatMoveIt(int seed)
    {
        RobotState state = AnyFilter(seed, out _).State;
        Twist motion = new(new(0.1, -0.2, 0.3), new(0.2, 0.3, 0.1));
        IMeasurement[] measurements =
        [
            new CameraMeasurement(Pose.Exp(motion), new(0.01, motion), 2), new WheelMeasurement(new WheelMotion(motion, 0, 0)),
            default(StepOfBase), new FloorPrior.Steady(motion.Angular), default(FloorPrior.Upright),
        ];

        Assert.Equal(
            measurements.Length, typeof(IMeasurement).Assembly.GetTypes().Count(type => type.GetInterface("IMeasurement") != null));
        Assert.All(measurements, measurement =>
        {
            double[] others = [.. Enumerable.Range(0, Size).Select(error => measurement.Errors.Contains(error) ? 0 : 0.1)];
            Assert.Equal(measurement.Residual(state), measurement.Residual(state.Plus(others)));
        });
    }

    [Fact]
    public void ALargeCorrectionOfTheHeadingFarFromTheOriginDoesNotMoveTheRobot()
    {
        RobotState state = AnyFilter(seed: 0, out _).State with { Pose = new(Rotation.Identity, new(800, -300, 0)) };
        double[] error = new double[Size];
        state.Pose.Adjoint(new(default, new(0, 0, 0.2))).CopyTo(error.AsSpan(ErrorIndex.Pose));

        Assert.InRange((state.Plus(error).Pose.Translation - state.Pose.Translation).Length, 0, 1e-9);
    }

    private static Matrix<double> Covariance(KalmanFilter filter) => Matrix<double>.Build.Dense(Size, Size, filter.Covariance.ToArray());

    private static KalmanFilter AnyFilter(int seed, out Matrix<double> covariance)
    {
        Random random = new(seed);
        KalmanFilter filter = new(new());
        Priors.Set(filter, 0, new(Pose.BodyFromOptical, false, null, null, Pose.Identity));
        filter.State = filter.State.Plus([.. Enumerable.Range(0, Size).Select(_ => random.NextDouble() - 0.5)]);
        Matrix<double> root = Matrix<double>.Build.Dense(Size, Size, (_, _) => 0.2 * (random.NextDouble() - 0.5));
        covariance = root.TransposeAndMultiply(root);
        covariance.ToRowMajorArray().CopyTo(filter.Covariance);
        return filter;
    }

    private readonly struct NoBias : IMeasurement
    {
        public ErrorSet Errors => default(ErrorSet).With(ErrorIndex.GyroscopeBias, 3);

        public Twist Residual(in RobotState state) => new(state.GyroscopeBias, default);
    }
}
