using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Filter;

/// <summary>What the filter believes before its first frame.</summary>
internal static class Priors
{
    private static readonly FilterSettings Settings = FilterSettings.Default;

    /// <param name="filter">Is set to it.</param>
    /// <param name="stamp">The first frame's.</param>
    /// <param name="sensors">What there is.</param>
    public static FilterStatus Set(KalmanFilter filter, long stamp, in Installation sensors)
    {
        // A moment around the stamp, for which the IMU must have readings if it has any near.
        double seconds = SensorSettings.Default.LongestImuExtrapolation;
        long half = Stamps.Nanoseconds(seconds / 2);
        ImuMotion? imu = sensors.Imu?.Between(stamp - half, stamp + half, default);
        Vector3d up = imu is { } read ? (sensors.BaseFromImu.Rotation * read.Velocity).Normalized() : Vector3d.Axis(2);
        bool isLevel = sensors.Wheels is not null && !(up.Z < Math.Cos(Settings.LargestLevelTilt));
        Pose pose = new(isLevel || !up.IsFinite ? Rotation.Identity : Rotation.Between(up, Vector3d.Axis(2)), default);
        filter.State = new()
        {
            Pose = pose,
            Previous = pose,
            Keyframe = pose,
            Scale = 1,
            BaseFromCamera = sensors.BaseFromCamera,
            BaseFromImu = sensors.BaseFromImu,
        };

        SetErrors(filter, sensors, isLevel);
        return new()
        {
            Time = stamp,
            Seconds = seconds,
            TurnRate = sensors.BaseFromImu.Rotation * (imu?.LastAngularVelocity ?? default),
            WheelNoise = 1,
            CameraNoise = 1,
            SecondsUnmeasured = Settings.LongestSilence,
        };
    }

    /// <summary>The wheels' error of distance gets its variance in <see cref="Prediction"/>, once there is an IMU to measure it.</summary>
    private static void SetErrors(KalmanFilter filter, in Installation sensors, bool isLevel)
    {
        bool isMountGiven = sensors.BaseFromCamera != Pose.BodyFromOptical && !sensors.IsMountGuessed;
        filter.Covariance.Clear();
        filter.Reset(ErrorIndex.Pose + 3, 2, isLevel ? Settings.FloorTilt : Settings.FirstTiltError);
        filter.Reset(ErrorIndex.Velocity, 3, Settings.UnknownVelocity);
        filter.Reset(ErrorIndex.Delay, 1, Settings.DelayError);
        filter.Reset(ErrorIndex.CameraMount, 3, sensors.IsMountGuessed ? Settings.GuessedMountError : Settings.MountError);
        filter.Reset(ErrorIndex.ImuMount, 3, sensors.IsMountGuessed ? Settings.GuessedMountError : Settings.ImuMountError);
        filter.Reset(ErrorIndex.GyroscopeBias, 3, Settings.GyroscopeBiasError);
        filter.Reset(ErrorIndex.GyroscopeScale, 3, Settings.GyroscopeScaleError);
        filter.Reset(ErrorIndex.AccelerometerBias, 3, Settings.AccelerometerBiasError);
        filter.Reset(ErrorIndex.WheelOffset, 2, isMountGiven ? Settings.WheelOffsetError : Settings.UnknownWheelOffsetError);
        filter.Reset(ErrorIndex.Wheels + 1, 1, Settings.WheelTurnError);
        filter.Reset(ErrorIndex.Wheels + 2, 1, Settings.WheelVeerError);
    }
}
