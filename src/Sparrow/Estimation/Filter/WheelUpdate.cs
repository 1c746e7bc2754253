using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Filter;

/// <summary>
/// The wheels measure the step's turn about z, and its travel along all three axes: a wheeled base moves neither sideways nor up,
/// which is what reveals the mounts' pitch and yaw (Wu et al. 2017). Their slip adds up, and their play, coarse encoders and jitter do
/// not. So what they differ by from the step goes into <see cref="State.WheelMiss"/>, and the measurement is that this stays small.
/// </summary>
internal readonly struct WheelUpdate(Interval interval, FilterSettings settings, Priors priors) : ISensorUpdate, IMeasurement, ITransition
{
    /// <summary>How many numbers they measure.</summary>
    public const int Freedoms = 4;

    private readonly WheelMotion motion = interval.Wheels ?? default;

    public SensorSet Sensor => SensorSet.Wheels;

    public long Inputs => Errors.Step.Mask | new Block(Outputs.First, Errors.WheelVeer.End - Outputs.First).Mask;

    public Block Outputs => Errors.WheelMiss;

    private double LinearError => double.Hypot(motion.LinearError, settings.WheelPlay);

    private double AngularError => double.Hypot(motion.AngularError, settings.WheelPlay);

    /// <summary>
    /// The wheels' step less the state's. The predicted travel is times 1 + WheelDistance, which only an accelerometer separates from the
    /// scale. The turn is corrected on the measured side, since otherwise noise on a straight path would bias WheelTurn.
    /// </summary>
    public Twist Miss(in State state)
    {
        Twist measured = motion.Step
            + (state.WheelDelay - interval.WheelsTo.Delay) * interval.WheelsTo.Velocity
            + (interval.WheelsFrom.Delay - state.WheelDelay) * interval.WheelsFrom.Velocity;
        double turn = (measured.Angular.Z - state.WheelVeer * measured.Linear.X) / (1 + state.WheelTurn);
        Twist step = state.Step.Log();
        Vector3d travel = step.Linear + new Vector3d(0, 0, turn).Cross(state.WheelOffset);
        return new(measured.Linear - (1 + state.WheelDistance) * travel, new(0, 0, turn - step.Angular.Z));
    }

    public void Apply(ref State state)
    {
        Twist miss = Miss(state);
        state.WheelMiss += miss.Linear with { Z = miss.Angular.Z };
    }

    public Twist Residual(in State state) =>
        new(state.WheelMiss with { Z = state.Step.Translation.Z - motion.Step.Linear.Z }, new(0, 0, state.WheelMiss.Z));

    /// <summary>The χ² of the residual against the wheels' noise alone, for a state that all sensors have updated.</summary>
    public double ChiSquare(in State state, double noiseFactor)
    {
        Twist residual = Residual(state);
        Covariance noise = Noise(noiseFactor);
        double sum = 0;
        for (int axis = 0; axis < 6; axis++)
        {
            sum += residual[axis] * residual[axis] / noise[7 * axis];
        }

        return sum;
    }

    public double? Test(Hypothesis hypothesis)
    {
        if (interval.Wheels is null)
        {
            Restart(hypothesis.Filter);
            return null;
        }

        double factor = hypothesis.Status.WheelNoise;
        double slip = Slip(factor);
        hypothesis.Filter.Propagate(this);
        hypothesis.Filter.AddNoise(Errors.WheelMiss, slip);
        hypothesis.Filter.AddNoise(Errors.WheelMiss.Slice(2, 1), factor * Math.Pow(settings.TurnWalk, 2) * Math.Abs(motion.Step.Angular.Z));
        return hypothesis.Filter.Test(this, Noise(factor));
    }

    public double RejectionCost(Hypothesis hypothesis) => settings.Faults.Wheels;

    public void Accept(Hypothesis hypothesis) => hypothesis.Filter.Update();

    public void Reject(Hypothesis hypothesis)
    {
        priors.Reject(hypothesis, Sensor, interval.Seconds);
        Restart(hypothesis.Filter);
    }

    /// <summary>The next step is measured from the wheels' present reading, whatever they have missed so far.</summary>
    private void Restart(KalmanFilter filter)
    {
        filter.State.WheelMiss = default;
        filter.Reset(Errors.WheelMiss, Math.Max(LinearError, AngularError));
    }

    private double Slip(double factor) => factor * settings.SlipWalk * settings.SlipWalk * motion.Step.Linear.Length;

    /// <summary>The wheels read no z at all, so what a floor's bumps add to it is part of this noise.</summary>
    private Covariance Noise(double factor)
    {
        Covariance noise = Covariances.Isotropic(Math.Sqrt(factor) * LinearError, Math.Sqrt(factor) * AngularError);
        noise[14] = factor * settings.WheelPlay * settings.WheelPlay + Slip(factor);
        return noise;
    }
}
