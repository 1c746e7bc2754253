namespace Sparrow.Sensors;

/// <summary>Stamps are whole nanoseconds, as in ROS.</summary>
internal static class Stamps
{
    public static double Seconds(long nanoseconds) => nanoseconds * 1e-9;

    public static long Nanoseconds(double seconds) => (long)Math.Round(seconds * 1e9);
}
