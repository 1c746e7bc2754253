using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Filter;

/// <summary>The gyroscope's preintegrated rotation ΔR measures the step's (Forster et al. 2017).</summary>
internal readonly struct GyroscopeUpdate(Interval interval, FilterSettings settings, Priors priors) : ISensorUpdate, IMeasurement
{
    private readonly Vector3d turn = interval.Imu?.Rotation.Log() ?? default;

    public SensorSet Sensor => SensorSet.Gyroscope;

    public long Inputs => Errors.StepRotation.Mask | Errors.ImuMount.Mask | Errors.GyroscopeBias.Mask | Errors.GyroscopeScale.Mask;

    public Twist Residual(in State state)
    {
        Vector3d overstated = new(state.GyroscopeScale.X * turn.X, state.GyroscopeScale.Y * turn.Y, state.GyroscopeScale.Z * turn.Z);
        Vector3d measured = turn - overstated - interval.Seconds * (state.GyroscopeBias - interval.ImuBias.AngularVelocity);
        Rotation baseFromImu = State.Turned(interval.BaseFromImu, state.ImuMount).Rotation;
        return new(default, (Rotation.Exp(baseFromImu * measured).Inverse() * state.Step.Rotation).Log());
    }

    public double? Test(Hypothesis hypothesis)
    {
        if (interval.Imu is not { } motion)
        {
            return null;
        }

        double least = Math.Max(Math.Sqrt(motion.GyroscopeNoise), settings.Gyroscope.LeastDensity);
        double density = double.Hypot(least, settings.ImuDistortion * turn.Length / interval.Seconds);
        return hypothesis.Filter.Test(this, Covariances.Isotropic(1, density * Math.Sqrt(interval.Seconds)));
    }

    public double RejectionCost(Hypothesis hypothesis) => settings.Faults.Gyroscope;

    public void Accept(Hypothesis hypothesis) => hypothesis.Filter.Update();

    public void Reject(Hypothesis hypothesis) => priors.Reject(hypothesis, Sensor, interval.Seconds);
}

/// <summary>The accelerometer's preintegrated Δp measures the step's translation, and its Δv carries the IMU's velocity on.</summary>
internal readonly struct AccelerometerUpdate(Interval interval, FilterSettings settings, Priors priors) : ISensorUpdate, IMeasurement
{
    private readonly ImuMotion motion = interval.Imu ?? default;

    public SensorSet Sensor => SensorSet.Accelerometer;

    public long Inputs =>
        Errors.Tilt.Mask | Errors.Step.Mask | Errors.ImuVelocity.Mask | Errors.ImuMount.Mask | Errors.AccelerometerBias.Mask;

    public Twist Residual(in State state)
    {
        double seconds = interval.Seconds;
        Pose baseFromImu = State.Turned(interval.BaseFromImu, state.ImuMount);
        Vector3d travel = state.Step * baseFromImu.Translation - baseFromImu.Translation;
        Vector3d unsensed = seconds * state.ImuVelocity + seconds * seconds / 2 * UnsensedAcceleration(state, baseFromImu.Rotation);
        return new(travel - unsensed - baseFromImu.Rotation * motion.Position, default);
    }

    /// <summary>What the IMU's velocity gains over the step, in the base's axes at its beginning.</summary>
    public Vector3d VelocityGain(in State state)
    {
        Rotation baseFromImu = State.Turned(interval.BaseFromImu, state.ImuMount).Rotation;
        return interval.Seconds * UnsensedAcceleration(state, baseFromImu) + baseFromImu * motion.Velocity;
    }

    /// <summary>The variance that white noise adds to that gain.</summary>
    public double VelocityNoise(in State state)
    {
        double least = Math.Max(Math.Sqrt(motion.AccelerometerNoise), settings.Accelerometer.LeastDensity);
        double density = double.Hypot(least, settings.ImuDistortion * VelocityGain(state).Length / interval.Seconds);
        return density * density * interval.Seconds;
    }

    public double? Test(Hypothesis hypothesis)
    {
        if (!interval.Present.HasFlag(Sensor) || !hypothesis.Accepts(SensorSet.Gyroscope))
        {
            return null;
        }

        double deviation = interval.Seconds * Math.Sqrt(VelocityNoise(hypothesis.Filter.State) / 3);
        double chiSquare = hypothesis.Filter.Test(this, Covariances.Isotropic(deviation, 1));

        // The first step after a fault only sets the velocity, and fits whatever was read. So it is still paid for as a fault.
        return chiSquare + (hypothesis.Rejects(Sensor) ? RejectionCost(hypothesis) - settings.Faults.Switch : 0);
    }

    public double RejectionCost(Hypothesis hypothesis) => settings.Faults.Accelerometer;

    public void Accept(Hypothesis hypothesis) => hypothesis.Filter.Update();

    public void Reject(Hypothesis hypothesis) => priors.Reject(hypothesis, Sensor, interval.Seconds);

    /// <summary>Gravity, less the bias that was not taken off before integrating.</summary>
    private Vector3d UnsensedAcceleration(in State state, Rotation baseFromImu) =>
        state.OdomFromBase.Rotation.Inverse() * new Vector3d(0, 0, -ImuReading.Gravity)
        - baseFromImu * (state.AccelerometerBias - interval.ImuBias.SpecificForce);
}
