using Sparrow.Estimation.Installation;
using Sparrow.Geometry;

namespace Sparrow.Estimation.Filter;

/// <summary>Reads the most likely hypothesis off the filter, in the terms of its users.</summary>
internal static class FilterReport
{
    /// <summary>The camera's mount as it is known now.</summary>
    public static Pose BaseFromCamera(this FrameFilter filter) =>
        State.Turned(filter.Interval.BaseFromCamera, filter.MostLikely.Filter.State.CameraMount);

    /// <summary>Metres per map unit and its error as a share, once that has been observed.</summary>
    public static Found? ObservedScale(this FrameFilter filter)
    {
        KalmanFilter best = filter.MostLikely.Filter;
        bool isObserved = filter.MostLikely.Status.Scale == ScaleStatus.Observed;
        return isObserved ? new(best.State.Scale, best.Deviation(Errors.Scale) / best.State.Scale) : null;
    }

    /// <summary>In seconds: how much later than the images the wheels and the IMU are stamped.</summary>
    public static (double Wheels, double Imu) Delays(this FrameFilter filter, in Installed installed)
    {
        ref State state = ref filter.MostLikely.Filter.State;
        return (installed.Wheels.Delay + state.WheelDelay - state.CameraDelay, installed.Gyroscope.Delay - state.CameraDelay);
    }

    /// <summary>The pose and the velocity, with their covariances.</summary>
    /// <param name="filter">After a frame.</param>
    /// <param name="odomFromFilter">Where its frame lies.</param>
    /// <param name="unit">Null if it knows metres. Otherwise the velocity is the one that it would have with this scale.</param>
    /// <param name="installed">The installation.</param>
    public static Estimate ToEstimate(this FrameFilter filter, Pose odomFromFilter, double? unit, in Installed installed)
    {
        KalmanFilter best = filter.MostLikely.Filter;
        Pose odomFromBase = odomFromFilter * best.State.OdomFromBase;
        Pose atBase = new Pose(Rotation.Identity, -odomFromBase.Translation) * odomFromFilter;
        Twist velocity = best.State.Velocity;
        if (unit is { } given && filter.MostLikely.Status.Scale == ScaleStatus.Unobserved)
        {
            int scale = Errors.Scale.First;
            double Slope(int axis) => best[Errors.Velocity.First + axis, scale] / best[scale, scale];
            velocity += new Twist((given - best.State.Scale) * new Vector3d(Slope(0), Slope(1), Slope(2)), default);
        }

        // The mean over a second hardly shows one uncertain step yet. So no variance is less than if such steps went on for a second.
        Covariance ofVelocity = best.CovarianceOf(Errors.MeanVelocity);
        double share = filter.Interval.Seconds > 0 ? Math.Min(filter.Interval.Seconds, 1) : 1;
        for (int axis = 0; axis < 6; axis++)
        {
            ofVelocity[7 * axis] = Math.Max(ofVelocity[7 * axis], share * Math.Pow(best.Deviation(Errors.Velocity.Slice(axis, 1)), 2));
        }

        Covariances.AddOuter(ref ofVelocity, filter.MostLikely.Status.Disagreement);
        if (installed.IsAmbiguous)
        {
            Covariances.AddOuter(ref ofVelocity, new Pose(installed.Wheels.Turn.Inverse(), default).Adjoint(velocity) + -1 * velocity);
        }

        Covariance ofPose = Covariances.Transform(best.CovarianceOf(Errors.OdomFromBase), atBase, 1, 1);
        Covariances.AddOuter(ref ofPose, new(filter.UnestimatedScaleError * odomFromBase.Translation, default));
        Covariances.AddOuter(ref ofVelocity, new(filter.UnestimatedScaleError * velocity.Linear, default));
        return new()
        {
            HasPose = true,
            OdomFromBase = odomFromBase,
            Velocity = velocity,
            PoseCovariance = ofPose,
            VelocityCovariance = ofVelocity,
        };
    }

    /// <summary>Null until the camera has been accepted beside another sensor.</summary>
    public static FoundCalibration? Calibration(this FrameFilter filter, in Installed installed)
    {
        KalmanFilter best = filter.MostLikely.Filter;
        State state = best.State;
        SensorSet compared = filter.MostLikely.Status.Compared;
        bool hasWheels = compared.HasFlag(SensorSet.Wheels);
        bool hasImu = compared.HasFlag(SensorSet.Gyroscope);
        if (!hasWheels && !hasImu)
        {
            return null;
        }

        int camera = Errors.CameraDelay.First;
        int wheel = Errors.WheelDelay.First;
        (double wheelDelay, double imuDelay) = filter.Delays(installed);
        Found againstWheels = new(-wheelDelay, Math.Sqrt(best[camera, camera] - 2 * best[camera, wheel] + best[wheel, wheel]));
        double Mount(int axis) => best.Deviation(Errors.CameraMount.Slice(axis, 1));
        WheelErrors wheels = new(
            new(state.WheelDistance, best.Deviation(Errors.WheelDistance) + filter.UnestimatedScaleError),
            new((1 + state.WheelTurn) / installed.Wheels.Gain - 1, best.Deviation(Errors.WheelTurn) / Math.Abs(installed.Wheels.Gain)),
            new(state.WheelVeer, best.Deviation(Errors.WheelVeer)));
        Found cameraDelay = hasImu ? new(-imuDelay, best.Deviation(Errors.CameraDelay)) : againstWheels;
        return new(
            filter.BaseFromCamera(),
            new(Mount(0), Mount(1), Mount(2)),
            cameraDelay,
            hasWheels ? wheels : null,
            hasImu ? new(state.GyroscopeBias, state.AccelerometerBias) : null)
        {
            WheelDelay = hasWheels && hasImu ? new(wheelDelay - imuDelay, best.Deviation(Errors.WheelDelay)) : null,
            StampJitter = state.JitterOf(filter.Interval.Clock.Jitter),
        };
    }

    /// <summary>The camera's motion over a step that has yet to see its image, if the gyroscope or the wheels have measured it.</summary>
    public static Pose? Prediction(this FrameFilter filter, Pose previousMount) =>
        filter.MostLikely.Accepts(SensorSet.Gyroscope | SensorSet.Wheels)
            ? previousMount.Inverse() * filter.MostLikely.Filter.State.Step * filter.BaseFromCamera()
            : null;

    /// <summary>Whether such a step fails the χ² test for rest, or is too fast for it however uncertain.</summary>
    public static bool PredictsMotion(this FrameFilter filter, FilterSettings settings)
    {
        Covariance ofStep = filter.MostLikely.Filter.CovarianceOf(Errors.Step);
        Twist step = filter.MostLikely.Filter.State.Step.Log();
        double chiSquare = 0;
        for (int axis = 0; axis < 6; axis++)
        {
            chiSquare += step[axis] * step[axis] / ofStep[7 * axis];
        }

        Twist driven = filter.MostLikely.Accepts(SensorSet.Wheels) ? filter.Interval.WheelsTo.Velocity : default;
        return chiSquare > settings.Faults.Gate || driven.Linear.Length + driven.Angular.Length > settings.FastestAtRest;
    }

    /// <summary>The camera's rate of turn at the end of such a step, about its own axes.</summary>
    public static Vector3d? TurnRate(this FrameFilter filter)
    {
        ref readonly Interval interval = ref filter.Interval;
        Hypothesis best = filter.MostLikely;
        Vector3d? ofBase = best.Accepts(SensorSet.Gyroscope) ? interval.BaseFromImu.Rotation * interval.Imu?.LastAngularVelocity
            : best.Accepts(SensorSet.Wheels) ? interval.WheelsTo.Velocity.Angular
            : null;
        return interval.BaseFromCamera.Rotation.Inverse() * ofBase;
    }
}
