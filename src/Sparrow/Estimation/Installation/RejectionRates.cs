namespace Sparrow.Estimation.Installation;

/// <summary>For how much of the recent time each sensor has been rejected.</summary>
internal sealed class RejectionRates(InstallationSettings settings)
{
    private readonly (SensorSet Sensors, SensorWarning Warning)[] watched =
        [(SensorSet.Camera, Warnings.CameraRejected), (SensorSet.Wheels, Warnings.WheelsRejected), (SensorSet.Imu, Warnings.ImuRejected)];

    /// <summary>For each of those, and then for all frames: seconds that fade over the length of a <see cref="MotionTrack"/>.</summary>
    private readonly double[] seconds = new double[4];

    public void Clear() => Array.Clear(seconds);

    public void Add(SensorSet rejected, double duration)
    {
        double kept = Math.Exp(-duration / (MotionTrack.Length * MotionTrack.CellSeconds));
        for (int index = 0; index < seconds.Length; index++)
        {
            bool counts = index == watched.Length || (rejected & watched[index].Sensors) != 0;
            seconds[index] = kept * seconds[index] + (counts ? Math.Min(duration, 1) : 0);
        }
    }

    public void AddWarnings(WarningList list)
    {
        for (int index = 0; index < watched.Length; index++)
        {
            list.AddIf(seconds[index] > Math.Max(settings.OftenRejected * seconds[^1], 1), watched[index].Warning);
        }
    }
}
