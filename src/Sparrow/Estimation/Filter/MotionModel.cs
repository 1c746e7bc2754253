using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Filter;

/// <summary>
/// What happens to a hypothesis before and after the sensors' updates. A step begins as all but unknown, so that the IMU is a
/// measurement like any other, and can be rejected like any other.
/// </summary>
internal sealed class MotionModel(FilterSettings settings, Priors priors)
{
    /// <summary>
    /// In seconds. White noise has the same variance in an exponential mean over this time as in a plain one over a second.
    /// </summary>
    private const double MeanTime = 0.5;

    /// <summary>In deviations: beyond it, a floor is not level here.</summary>
    private const double FloorGate = 3;

    /// <summary>In metres: how far a robot at rest moves in a step. It only keeps the update well conditioned.</summary>
    private const double RestingTravel = 1e-5;

    /// <summary>In metres: a speed is remembered for about this far, since a car slows down for a junction.</summary>
    private const double RoadLength = 30;

    /// <summary>A running mean of χ² for each freedom, by which a sensor's variance is raised if it errs more than it should.</summary>
    public static double AdaptedNoise(double factor, double chiSquare, int freedoms, FilterSettings settings)
    {
        double excess = Math.Min(chiSquare, settings.Faults.Gate) / freedoms - 1;
        return Math.Clamp(factor * (1 + settings.NoiseAdaptation * excess), 1, settings.LargestNoiseFactor);
    }

    public void BeginStep(Hypothesis hypothesis, in Interval interval)
    {
        KalmanFilter filter = hypothesis.Filter;
        filter.State.Step = Pose.Exp(CoastingTime(interval) * filter.State.Velocity);
        filter.Reset(Errors.Step, settings.Unknown * Math.Min(interval.Seconds, settings.LongestSilence));
        filter.Considered = Unobservable(hypothesis, interval);
        hypothesis.Status.Accepted = SensorSet.None;
        hypothesis.Status.Disagreement = default;
        AddWalks(filter, interval.Seconds, filter.State.Step.Translation.Length, hypothesis.Status.IsLevel);
    }

    /// <summary>
    /// Turns the odom frame so that the specific force points up. A wheeled robot that is nearly level is taken to be so.
    /// </summary>
    public void Level(Hypothesis hypothesis, Vector3d force, bool hasWheels)
    {
        KalmanFilter filter = hypothesis.Filter;
        Pose pose = filter.State.OdomFromBase;
        Rotation levelling = Rotation.Between((pose.Rotation * force).Normalized(), Vector3d.Axis(2));
        double explicable = FloorGate * double.Hypot(settings.Accelerometer.Bias / ImuReading.Gravity, settings.MountError / 2);
        bool isLevel = hasWheels && levelling.Angle < explicable;
        filter.State.OdomFromBase = isLevel ? pose : pose with { Rotation = levelling * pose.Rotation };
        double error = isLevel ? settings.FloorTilt : settings.FirstTiltError;
        for (int axis = 0; axis < 2; axis++)
        {
            Covariance aboutBase = default;
            Covariances.AddOuter(ref aboutBase, new Pose(Rotation.Identity, pose.Translation).Adjoint(error * Twist.Axis(3 + axis)));
            filter.AddNoise(Errors.OdomFromBase, aboutBase);
        }

        // Only an accelerometer tells the wheels' error of distance from the map's scale. Until now their metre was taken as true.
        filter.AddNoise(Errors.WheelDistance, settings.WheelDistanceError * settings.WheelDistanceError);
        hypothesis.Status.IsLevel = true;
    }

    /// <summary>Applies the soft priors on the step, and moves the state on by it.</summary>
    public void EndStep(Hypothesis hypothesis, in Interval interval)
    {
        WeighWheels(hypothesis, interval);
        AssumeSmoothness(hypothesis, interval);

        // A raised noise lowers each χ², and pays for that as the determinant of a likelihood does.
        ref HypothesisStatus status = ref hypothesis.Status;
        status.Cost += CameraUpdate.Freedoms * Math.Log(status.CameraNoise) + WheelUpdate.Freedoms * Math.Log(status.WheelNoise);

        KalmanFilter filter = hypothesis.Filter;
        AccelerometerUpdate accelerometer = new(interval, settings, priors);
        bool isInertial = hypothesis.Accepts(SensorSet.Accelerometer);
        double velocityNoise = isInertial ? accelerometer.VelocityNoise(filter.State) : 0;
        filter.Propagate(new Composition(interval.Seconds, accelerometer, isInertial));
        filter.AddNoise(Errors.ImuVelocity, velocityNoise);
        if (!isInertial)
        {
            filter.Reset(Errors.ImuVelocity, settings.Unknown);
        }

        Conclude(hypothesis, interval);
    }

    /// <summary>What the sensors cannot show now, and what linearising about a wrong scale would only seem to show.</summary>
    private static long Unobservable(Hypothesis hypothesis, in Interval interval) =>
        !interval.HasMetricSensor ? Errors.Scale.Mask | Errors.WheelDistance.Mask
        : !interval.Present.HasFlag(SensorSet.Accelerometer) ? Errors.WheelDistance.Mask
        : !hypothesis.Status.HasMetricVelocity ? Errors.CameraMount.Mask | Errors.ImuMount.Mask
        : 0;

    /// <summary>After a long gap the last velocity says nothing.</summary>
    private double CoastingTime(in Interval interval) => interval.Seconds < settings.LongestSilence ? interval.Seconds : 0;

    private void AddWalks(KalmanFilter filter, double seconds, double metres, bool hasAccelerometer)
    {
        static double Square(double value) => value * value;

        double share = Square(settings.CalibrationWalk) * metres;
        filter.AddNoise(Errors.CameraDelay, Square(settings.DelayWalk) * seconds);
        filter.AddNoise(Errors.GyroscopeBias, Square(settings.Gyroscope.BiasWalk) * seconds);
        filter.AddNoise(Errors.AccelerometerBias, Square(settings.Accelerometer.BiasWalk) * seconds);
        filter.AddNoise(Errors.CameraMount, share * Square(settings.MountError));
        filter.AddNoise(Errors.WheelDistance, hasAccelerometer ? share * Square(settings.WheelDistanceError) : 0);
        filter.AddNoise(Errors.WheelTurn, share * Square(settings.WheelTurnError));
        filter.AddNoise(Errors.WheelVeer, share * Square(settings.WheelVeerError));
    }

    /// <summary>Compares the wheels with the step as all sensors have left it, and applies what a floor says of roll and pitch.</summary>
    private void WeighWheels(Hypothesis hypothesis, in Interval interval)
    {
        if (interval.Wheels is not { } wheels)
        {
            return;
        }

        KalmanFilter filter = hypothesis.Filter;
        ref HypothesisStatus status = ref hypothesis.Status;
        WheelUpdate update = new(interval, settings, priors);
        if (hypothesis.Rejects(SensorSet.Wheels))
        {
            status.Disagreement = 1 / interval.Seconds * update.Miss(filter.State);
            AssumeOnFloor(hypothesis, filter.State.Step.Translation.Length);
            return;
        }

        double chiSquare = update.ChiSquare(filter.State, status.WheelNoise);
        status.WheelNoise = AdaptedNoise(status.WheelNoise, chiSquare, WheelUpdate.Freedoms, settings);
        bool mayRest = interval.WheelsTo.Velocity.Linear.Length + interval.WheelsTo.Velocity.Angular.Length < settings.FastestAtRest;
        if (mayRest && filter.Test(default(AtRest), Covariances.Isotropic(RestingTravel, 1)) < FloorGate * FloorGate)
        {
            filter.Update();
        }

        double distance = wheels.Step.Linear.Length;
        double motion = distance + Math.Abs(wheels.Step.Angular.Z);
        double rocking = settings.TurnWalk * Math.Sqrt(motion) + settings.WheelPlay;
        if (!hypothesis.Accepts(SensorSet.Gyroscope) && IsPlausible(filter, new SteadyTilt(wheels.Step.Angular), rocking))
        {
            filter.Update();
        }

        status.TopSpeed = Math.Max(status.TopSpeed * Math.Exp(-distance / RoadLength), distance / interval.Seconds);
        bool isOnFloor = motion > 0 && status.TopSpeed < settings.FastestIndoors;
        if (isOnFloor && IsPlausible(filter, default(Upright), settings.FloorTilt)
            && IsPlausible(filter, default(Upright), settings.FloorTilt / Math.Sqrt(motion)))
        {
            filter.Update();
        }
    }

    /// <summary>Wheels that slip still keep the base on the floor, unless it is carried.</summary>
    private void AssumeOnFloor(Hypothesis hypothesis, double distance)
    {
        double deviation = double.Hypot(settings.SlipWalk * Math.Sqrt(distance), settings.WheelPlay);
        Assume(hypothesis, default(NoHeave), deviation, largestCost: FloorGate * FloorGate);
    }

    /// <summary>
    /// The velocity changes little. That carries the state over a step that nothing measures, and counts against the sensor that
    /// jumps when two disagree. A jolt costs no more than the gate. It is left out where it would be all that is known of the scale.
    /// </summary>
    private void AssumeSmoothness(Hypothesis hypothesis, in Interval interval)
    {
        bool hasMetres = hypothesis.Accepts(SensorSet.Wheels | SensorSet.Accelerometer) || hypothesis.Status.Scale == ScaleStatus.Observed;
        if (hypothesis.Accepts(SensorSet.Camera) && !hasMetres)
        {
            return;
        }

        double deviation = settings.VelocityWalk * Math.Pow(Math.Min(interval.Seconds, settings.LongestSilence), 1.5);
        Assume(hypothesis, new Smoothness(CoastingTime(interval)), deviation, settings.Faults.Gate);
    }

    /// <summary>Applies a prior whose χ² counts towards the hypothesis's cost. Beyond the largest cost it does not hold here.</summary>
    private static void Assume<T>(Hypothesis hypothesis, in T prior, double deviation, double largestCost)
        where T : struct, IMeasurement
    {
        KalmanFilter filter = hypothesis.Filter;
        double chiSquare = filter.Test(prior, Covariances.Isotropic(deviation, deviation));
        hypothesis.Status.Cost += Math.Min(chiSquare, largestCost);
        if (chiSquare < largestCost)
        {
            // It says nothing of the clocks, though a shifted one would often make a motion smoother.
            long considered = filter.Considered;
            filter.Considered |= Errors.CameraDelay.Mask | Errors.JitterShare.Mask | Errors.WheelDelay.Mask;
            filter.Update();
            filter.Considered = considered;
        }
    }

    private void Conclude(Hypothesis hypothesis, in Interval interval)
    {
        ref HypothesisStatus status = ref hypothesis.Status;
        bool isSeenInMetres = hypothesis.Accepts(SensorSet.Camera) && status.Scale == ScaleStatus.Observed;
        double velocityError = Covariances.LinearDeviation(hypothesis.Filter.CovarianceOf(Errors.Velocity));
        bool staysKnown = status.HasMetricVelocity && interval.HasMetricSensor && velocityError < settings.VelocityWalk;
        status.HasMetricVelocity = isSeenInMetres || hypothesis.Accepts(SensorSet.Wheels) || staysKnown;

        bool hasMajority = hypothesis.Accepts(SensorSet.Accelerometer) && hypothesis.Accepts(SensorSet.Camera | SensorSet.Wheels);
        status.Disagreement = hasMajority ? default : status.Disagreement;
        status.Compared |= hypothesis.Accepts(SensorSet.Camera) && status.Accepted != SensorSet.Camera ? status.Accepted : SensorSet.None;
    }

    private static bool IsPlausible<T>(KalmanFilter filter, in T prior, double deviation)
        where T : struct, IMeasurement => filter.Test(prior, Covariances.Isotropic(1, deviation)) < FloorGate * FloorGate;

    /// <summary>Makes the step's end the base that all is relative to.</summary>
    private readonly struct Composition(double seconds, AccelerometerUpdate accelerometer, bool isInertial) : ITransition
    {
        private readonly double weight = 1 - Math.Exp(-seconds / MeanTime);

        public long Inputs => Errors.OdomFromBase.Mask | Errors.Step.Mask | Errors.Clone.Mask | Errors.MeanVelocity.Mask
            | (isInertial ? accelerometer.Inputs : 0);

        public Block Outputs => new(0, Errors.ImuVelocity.End);

        public void Apply(ref State state)
        {
            Pose back = state.Step.Inverse();
            state.Velocity = 1 / seconds * state.Step.Log();
            state.MeanVelocity = (1 - weight) * state.MeanVelocity + weight * state.Velocity;
            state.ImuVelocity =
                isInertial ? back.Rotation * (state.ImuVelocity + accelerometer.VelocityGain(state)) : state.Velocity.Linear;
            state.OdomFromBase *= state.Step;
            state.Clone = back * state.Clone;
            state.Step = Pose.Identity;
        }
    }
}
