using MathNet.Numerics.LinearAlgebra;
using Sparrow.Estimation.Filter;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Tests.Estimation;

public class KalmanFilterTests
{
    private static readonly int Size = Errors.Size;
    private static readonly FilterSettings Settings = new();
    private static readonly Priors Priors = new(Settings);
    private static readonly Twist Motion = new(new(0.1, -0.2, 0.3), new(0.2, 0.3, 0.1));

    private static readonly Interval AnyInterval = new()
    {
        Seconds = 0.1,
        Present = SensorSet.Wheels | SensorSet.Imu,
        SecondsToStamp = 0.02,
        Clock = new(0.01, 0.001, 0.01),
        BaseFromCamera = Pose.Exp(Motion) * Pose.BodyFromOptical,
        BaseFromImu = Pose.Exp(2 * Motion),
        Imu = new(Rotation.Exp(new(0.1, 0, 0.2)), new(0, 1, 2), new(0, 0, 0.1), new(1, 0, 2), 0, 0),
        Wheels = new(Motion, 0.01, 0.01),
        WheelsFrom = new(0.01, Motion),
        WheelsTo = new(0.02, 2 * Motion),
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnUpdateIsThatOfTheTextbookAndLeavesConsiderStatesAlone(int seed)
    {
        KalmanFilter filter = AnyHypothesis(seed).Filter;
        filter.Considered = Errors.Scale.Mask;
        State state = filter.State;
        Matrix<double> before = Covariance(filter);
        Matrix<double> picks = Matrix<double>.Build.Dense(3, Size, (row, column) => column == Errors.GyroscopeBias.First + row ? 1 : 0);
        Matrix<double> innovation = picks * before * picks.Transpose() + 0.25 * Matrix<double>.Build.DenseIdentity(3);
        Matrix<double> gain = before * picks.Transpose() * innovation.Inverse();
        gain.ClearRow(Errors.Scale.First);
        Matrix<double> kept = Matrix<double>.Build.DenseIdentity(Size) - gain * picks;
        Matrix<double> joseph = kept * before * kept.Transpose() + 0.25 * gain * gain.Transpose();
        Vector<double> residual = Vector<double>.Build.Dense([state.GyroscopeBias.X, state.GyroscopeBias.Y, state.GyroscopeBias.Z]);

        double chiSquare = filter.Test(default(NoBias), Covariances.Isotropic(0.5, 1));
        filter.Update();

        Assert.Equal(residual * innovation.Solve(residual), chiSquare, 1e-6);
        Assert.Equal(state.CameraDelay - (gain * residual)[Errors.CameraDelay.First], filter.State.CameraDelay, 1e-6);
        Assert.Equal(state.Scale, filter.State.Scale);
        Assert.InRange((Covariance(filter) - joseph).FrobeniusNorm(), 0, 1e-6);
    }

    [Fact]
    public void EachBlockIsItsFieldsError()
    {
        State state = default;
        state.OdomFromBase = state.Step = state.Clone = Pose.Identity;

        state.Add([.. Enumerable.Range(0, Size).Select(error => (double)error)]);

        foreach (System.Reflection.FieldInfo field in typeof(State).GetFields().Where(field => field.FieldType != typeof(Pose)))
        {
            Block block = (Block)typeof(Errors).GetField(field.Name)!.GetValue(null)!;
            double first = field.GetValue(state) switch { Twist twist => twist[0], Vector3d vector => vector.X, var one => (double)one! };
            Assert.Equal(block.First, first);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void NoSensorLearnsWhereTheRobotIsOrWhereItHeads(int seed)
    {
        Hypothesis hypothesis = AnyHypothesis(seed);
        KalmanFilter filter = hypothesis.Filter;
        Block heading = Errors.OdomFromBase.Slice(5, 1);
        filter.Reset(Errors.OdomFromBase.Slice(0, 3), 10);
        filter.Reset(heading, 1);
        MotionModel model = new(Settings, Priors);
        CameraReading seen = new(Pose.Exp(Motion), Covariances.Isotropic(0.01, 0.01), default, 0, 1, 1);
        ISensorUpdate[] updates =
        [
            new GyroscopeUpdate(AnyInterval, Settings, Priors), new AccelerometerUpdate(AnyInterval, Settings, Priors),
            new WheelUpdate(AnyInterval, Settings, Priors), new CameraUpdate(seen, AnyInterval, Settings, Priors),
        ];

        for (int step = 0; step < 5; step++)
        {
            model.BeginStep(hypothesis, AnyInterval);
            foreach (ISensorUpdate update in updates)
            {
                hypothesis.ChiSquare = update.Test(hypothesis)!.Value;
                hypothesis.Status.Accepted |= update.Sensor;
                update.Accept(hypothesis);
            }

            model.EndStep(hypothesis, AnyInterval);
        }

        Assert.InRange(filter.Deviation(heading), 1 - 1e-6, 1.1);
        Assert.InRange(filter.Deviation(Errors.OdomFromBase), 10 - 1e-5, 11);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EachMeasurementNamesAllTheErrorsThatMoveIt(int seed)
    {
        State state = AnyHypothesis(seed).Filter.State;
        IMeasurement[] measurements =
        [
            new GyroscopeUpdate(AnyInterval, Settings, Priors), new AccelerometerUpdate(AnyInterval, Settings, Priors),
            new WheelUpdate(AnyInterval, Settings, Priors), new CameraModel(AnyInterval.BaseFromCamera, 0.02, 0.01, Motion, 2),
            new Smoothness(0.1), new SteadyTilt(Motion.Angular), default(Upright), default(NoHeave), default(AtRest),
        ];

        Assert.Equal(
            measurements.Length, typeof(IMeasurement).Assembly.GetTypes().Count(type => type.GetInterface("IMeasurement") != null));
        Assert.All(measurements, measurement =>
        {
            State moved = state;
            moved.Add([.. Enumerable.Range(0, Size).Select(error => (measurement.Inputs >> error & 1) == 0 ? 0.1 : 0)]);
            Twist change = measurement.Residual(moved) + -1 * measurement.Residual(state);
            Assert.InRange(change.Linear.Length + change.Angular.Length, 0, 1e-12);
        });
    }

    [Fact]
    public void ALargeCorrectionOfTheHeadingFarFromTheOriginDoesNotMoveTheRobot()
    {
        State state = AnyHypothesis(seed: 0).Filter.State;
        Vector3d place = new(800, -300, 0);
        state.OdomFromBase = new(Rotation.Identity, place);
        double[] error = new double[Size];
        state.OdomFromBase.Adjoint(new(default, new(0, 0, 0.2))).CopyTo(error);

        state.Add(error);

        Assert.InRange((state.OdomFromBase.Translation - place).Length, 0, 1e-9);
    }

    private static Matrix<double> Covariance(KalmanFilter filter) =>
        Matrix<double>.Build.Dense(Size, Size, (row, column) => filter[row, column]);

    /// <summary>Its errors are correlated by a random linear map.</summary>
    private static Hypothesis AnyHypothesis(int seed)
    {
        Random random = new(seed);
        Hypothesis hypothesis = new(new());
        Priors.Begin(hypothesis);
        hypothesis.Filter.State.Add([.. Enumerable.Range(0, Size).Select(_ => 0.2 * (random.NextDouble() - 0.5))]);
        hypothesis.Filter.Reset(new(0, Size), 0.1);
        hypothesis.Filter.Propagate(new Mixing([.. Enumerable.Range(0, Size).Select(_ => random.NextDouble() - 0.5)]));
        return hypothesis;
    }

    private readonly struct Mixing(double[] weights) : ITransition
    {
        public long Inputs => Outputs.Mask;

        public Block Outputs => new(0, Size);

        public void Apply(ref State state)
        {
            double amount = state.GyroscopeBias.X + state.GyroscopeBias.Z + state.CameraDelay;
            state.Add([.. weights.Select(weight => weight * amount)]);
        }
    }

    private readonly struct NoBias : IMeasurement
    {
        public long Inputs => Errors.GyroscopeBias.Mask;

        public Twist Residual(in State state) => new(state.GyroscopeBias, default);
    }
}
