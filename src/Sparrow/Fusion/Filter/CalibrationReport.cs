namespace Sparrow.Fusion.Filter;

/// <summary>Reads off the filter what it has found of the sensors' installation.</summary>
internal static class CalibrationReport
{
    public static FoundCalibration Of(KalmanFilter filter, in FilterStatus status, in Installation sensors)
    {
        RobotState state = filter.State;
        Found Wheel(int index) => new(state.WheelErrors[index], filter.Deviation(ErrorIndex.Wheels + index));
        double Mount(int axis) => filter.Deviation(ErrorIndex.CameraMount + axis);

        Found distance = status.HasHadImu ? Wheel(0) : new(0, FilterSettings.Default.WheelDistanceError);
        return new(
            state.BaseFromCamera,
            new(Mount(0), Mount(1), Mount(2)),
            new(state.Delay, filter.Deviation(ErrorIndex.Delay)),
            sensors.Wheels is null ? null : new(distance, Wheel(1), Wheel(2)),
            sensors.Imu is null ? null : new(state.GyroscopeBias, state.AccelerometerBias));
    }
}
