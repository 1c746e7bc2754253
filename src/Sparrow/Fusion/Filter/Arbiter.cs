using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>
/// Takes the filter through one frame. The IMU predicts; wheels and camera are each tested against that and against each other,
/// and count only if they pass.
/// </summary>
internal sealed class Arbiter(KalmanFilter filter)
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    private readonly Snapshot beforeStep = new();
    private readonly Snapshot beforeCamera = new();
    private Progress progress;

    public ref Progress Progress => ref progress;

    private bool HasImu => progress.Heard.HasFlag(Witnesses.Imu);

    /// <summary>The first frame. There is no step to it, so it only sets the origin.</summary>
    public void Begin(long stamp, in Sighting? sighting, in Installation sensors)
    {
        progress = Priors.Set(filter, stamp, sensors);
        if (sighting is { } first)
        {
            MapTie.Attach(filter, ref progress, first, new(0, new(default, progress.TurnRate)));
        }
    }

    public void Step(long stamp, in Sighting? sighting, in Installation sensors)
    {
        beforeStep.Save(filter, progress);
        Attempt(stamp, sighting, sensors);
        if (!HasImu || progress.Overruled != (Witnesses.Camera | Witnesses.Wheels))
        {
            return;
        }

        // Both contradict the IMU. If they agree with each other, it is the IMU that is wrong.
        progress = beforeStep.Restore(filter) with { Probation = 0 };
        Attempt(stamp, sighting, sensors with { Imu = null });
        if (progress.Overruled == Witnesses.None)
        {
            progress.Heard |= Witnesses.Imu;
            progress.Overruled = Witnesses.Imu;
            return;
        }

        progress = beforeStep.Restore(filter);
        Attempt(stamp, sighting, sensors);
    }

    /// <summary>A running mean of χ² for each freedom, by which a witness's variance is raised if it errs more than it should.</summary>
    private static double Adapted(double factor, double miss, int freedoms, double weight) =>
        Math.Clamp(factor * (1 + weight * (Math.Min(miss, Settings.Gate) / freedoms - 1)), 1, Settings.LargestNoiseFactor);

    private void Attempt(long stamp, in Sighting? sighting, in Installation sensors)
    {
        // The state is of the time when the image was taken. A change of the delay may shorten a step, but never undo it.
        long from = progress.Time;
        long shortest = Math.Max((long)(Settings.ShortestStepShare * (stamp - from)), 1);
        long to = Math.Max(stamp - Stamps.Nanoseconds(filter.State.Delay), from + shortest);
        WheelMotion? wheels = sensors.Wheels?.Between(from, to);
        bool isAttached = sighting?.Keyframe.Map == progress.Map;
        Prediction.Advance(filter, ref progress, to, sensors.Imu, isWitnessed: wheels is not null || isAttached);

        Shutter shutter = new(Stamps.Seconds(stamp - to), Velocity(wheels));
        if (sighting is { } seen && isAttached)
        {
            MapTie.Follow(filter, ref progress, seen.Keyframe);
            Weigh(seen, shutter, wheels);
        }
        else if (wheels is { } alone)
        {
            OfferWheels(alone, canWait: HasImu);
        }

        if (sighting is { } first && !isAttached)
        {
            MapTie.Attach(filter, ref progress, first, shutter);
        }

        if (wheels is { } motion && progress.Believed(Witnesses.Wheels))
        {
            new WheelWitness(motion).Wear(filter, progress.HasHadImu);
            FloorWitness.Level(filter, motion, progress.Seconds);
        }

        progress.IsParked = progress.Believed(Witnesses.Wheels) && wheels?.Step == default(Twist);
        Conclude();
    }

    /// <summary>The base's velocity at the state's time, as well as it is known before the camera has been heard.</summary>
    private Twist Velocity(in WheelMotion? wheels) =>
        HasImu ? new(filter.State.Pose.Rotation.Inverse() * filter.State.Velocity, progress.TurnRate)
        : wheels is { } motion && progress.Probation <= 0 ? 1 / progress.Seconds * motion.Step
        : default;

    /// <summary>The camera goes first, so that the wheels are tested against all that the others know.</summary>
    private void Weigh(in Sighting sighting, in Shutter shutter, in WheelMotion? wheels)
    {
        progress.Heard |= Witnesses.Camera;
        if (wheels is not { } motion)
        {
            OfferCamera(sighting, shutter);
            return;
        }

        beforeCamera.Save(filter, progress);
        double wheelsAlone = HasImu ? TestWheels(motion) : 0;
        double cameraAlone = OfferCamera(sighting, shutter);
        bool wasOnProbation = progress.Probation > 0;
        bool isSeen = progress.Believed(Witnesses.Camera);
        bool agree = OfferWheels(motion, canWait: isSeen || HasImu);

        // When the two part, an IMU knows which of them has changed. Without one, it depends on what the camera has in view.
        bool cameraWins =
            HasImu ? wasOnProbation || wheelsAlone > cameraAlone : IsCredible(sighting) && IsPossible(beforeCamera.State.Step);
        if (isSeen && !agree && !cameraWins)
        {
            progress = beforeCamera.Restore(filter) with { Overruled = Witnesses.Camera };
            OfferWheels(motion, canWait: HasImu);
        }

        if (!HasImu && !progress.Believed(Witnesses.Camera))
        {
            progress.Dissent = 1 / (progress.SecondsUnseen + progress.Seconds) * MapTie.Miss(filter, progress, sighting, shutter);
        }
    }

    /// <summary>
    /// Whether the frame goes on from the last and shows a whole room that stands still, not one thing that may be moving.
    /// </summary>
    private bool IsCredible(in Sighting sighting) =>
        progress.KnowsScale
        && progress.SecondsUnseen == 0
        && filter.State.Scale > Settings.LeastCredibleDepth * sighting.Keyframe.InverseDepth
        && sighting.Agreement > Settings.LeastCredibleAgreement;

    /// <summary>Whether a robot can have made the state's step, after one like this. It can be stopped dead, but not flung.</summary>
    private bool IsPossible(Twist before)
    {
        Vector3d travel = filter.State.Step.Linear;
        double reach = SensorSettings.Default.LargestAcceleration * progress.Seconds * progress.Seconds;
        return (travel - 0.5 * before.Linear).Length < 0.5 * before.Linear.Length + reach / 2;
    }

    /// <returns>Its χ².</returns>
    private double OfferCamera(in Sighting sighting, in Shutter shutter)
    {
        double miss = MapTie.Test(filter, progress, sighting, shutter);

        // An IMU that knows neither velocity nor scale yet is no judge.
        bool isJudged = progress.KnowsScale || progress.KnowsVelocity;
        bool hasShrunk = progress.KnowsVelocity && MapTie.HasShrunk(filter, sighting.Keyframe);
        if (miss < (isJudged ? Settings.Gate : double.MaxValue) && !hasShrunk)
        {
            filter.Accept();
            progress.CameraNoise = Adapted(progress.CameraNoise, miss, CameraWitness.Freedoms, Settings.CameraAdaptation);
        }
        else
        {
            progress.Overruled |= Witnesses.Camera;
        }

        return miss;
    }

    private double TestWheels(in WheelMotion motion)
    {
        WheelWitness witness = new(motion);
        return filter.Test(witness, witness.Noise(progress.WheelNoise));
    }

    /// <param name="motion">What they report.</param>
    /// <param name="canWait">Whether another witness holds the pose while they are on probation.</param>
    /// <returns>Whether they agree with the state. They count only once they have done so for their probation.</returns>
    private bool OfferWheels(in WheelMotion motion, bool canWait)
    {
        double miss = TestWheels(motion);
        bool agree = miss < Settings.Gate;
        if (miss < Settings.GrossMiss * Settings.Gate && progress.Probation <= 0)
        {
            progress.WheelNoise = Adapted(progress.WheelNoise, miss, WheelWitness.Freedoms, Settings.WheelAdaptation);
        }

        progress.Heard |= Witnesses.Wheels;
        progress.Probation = !agree ? Settings.Probation : canWait ? progress.Probation - progress.Seconds : 0;
        if (progress.Probation > 0)
        {
            progress.Overruled |= Witnesses.Wheels;
            return agree;
        }

        filter.Accept();
        if (!HasImu)
        {
            FloorWitness.HoldTilt(filter, motion);
        }

        return true;
    }

    private void Conclude()
    {
        RobotState state = filter.State;
        filter.State = state with { Delay = Math.Clamp(state.Delay, -Settings.LargestDelay, Settings.LargestDelay) };
        bool isSeen = progress.Believed(Witnesses.Camera);
        progress.KnowsScale |= isSeen && Math.Sqrt(filter.Variance(Errors.Scale)) < Settings.KnownScaleError * state.Scale;
        bool isMeasured = progress.Believed(Witnesses.Wheels) || (isSeen && progress.KnowsScale);
        progress.SecondsUnseen = isSeen ? 0 : progress.SecondsUnseen + progress.Seconds;
        progress.SecondsUnmeasured = isMeasured ? 0 : progress.SecondsUnmeasured + progress.Seconds;
        progress.AgreedWay += isSeen && progress.KnowsScale ? state.Step.Linear.Length : 0;
        progress.KnowsVelocity = isMeasured || (progress.KnowsVelocity && StillKnowsVelocity());
    }

    private bool StillKnowsVelocity() => HasImu
        ? Covariances.LinearDeviation(filter.CovarianceOf(default(StepOfBase))) < Settings.LargestVelocityError * progress.Seconds
        : progress.SecondsUnmeasured < Settings.LongestSilence;
}
