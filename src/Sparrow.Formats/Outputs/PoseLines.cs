using System.Globalization;
using System.Text.Unicode;
using Sparrow.Geometry;

namespace Sparrow.Formats.Outputs;

/// <summary>The lines of the trajectories and of <c>odometry.csv</c>, written without allocating.</summary>
internal static class PoseLines
{
    /// <summary>Room for eleven numbers of the 309 digits that a double can have, and the rest of the line.</summary>
    private const int LongestLineBytes = 4000;

    private const int CovarianceSide = 6;

    public static ReadOnlySpan<byte> OdometryHeader => "seconds,state,x,y,z,qx,qy,qz,qw,vx,vy,vz,wx,wy,wz,sigma_speed,sigma_turn\n"u8;

    /// <summary>In the TUM format.</summary>
    public static void AddPose(this LineSpool spool, long stamp, Pose pose)
    {
        Rotation q = pose.Rotation;
        Vector3d t = pose.Translation;
        Span<byte> line = stackalloc byte[LongestLineBytes];
        Utf8.TryWrite(
            line,
            CultureInfo.InvariantCulture,
            $"{stamp / 1e9m:F9} {t.X:F6} {t.Y:F6} {t.Z:F6} {q.X:F9} {q.Y:F9} {q.Z:F9} {q.W:F9}\n",
            out int length);
        spool.Add(line[..length]);
    }

    /// <summary>What an odometry message says, under <see cref="OdometryHeader"/>.</summary>
    public static void AddOdometry(this LineSpool spool, in Estimate estimate)
    {
        Vector3d t = estimate.OdomFromBase.Translation;
        Rotation q = estimate.OdomFromBase.Rotation;
        Vector3d v = estimate.Velocity.Linear;
        Vector3d w = estimate.Velocity.Angular;
        double sigmaSpeed = RootOfTrace(estimate.VelocityCovariance, first: 0);
        double sigmaTurn = RootOfTrace(estimate.VelocityCovariance, first: 3);
        Span<byte> line = stackalloc byte[LongestLineBytes];
        Utf8.TryWrite(
            line,
            CultureInfo.InvariantCulture,
            $"{estimate.Stamp / 1e9m:F9},{Name(estimate.State)},{t.X:F6},{t.Y:F6},{t.Z:F6},{q.X:F9},{q.Y:F9},{q.Z:F9},{q.W:F9},"
            + $"{v.X:F6},{v.Y:F6},{v.Z:F6},{w.X:F6},{w.Y:F6},{w.Z:F6},{sigmaSpeed:G6},{sigmaTurn:G6}\n",
            out int length);
        spool.Add(line[..length]);
    }

    private static string Name(TrackingState state) => state switch
    {
        TrackingState.Starting => "starting",
        TrackingState.Tracking => "tracking",
        _ => "lost",
    };

    /// <summary>Of the 3×3 block on the diagonal that begins at a row.</summary>
    private static double RootOfTrace(Covariance covariance, int first)
    {
        double trace = 0;
        for (int row = first; row < first + 3; row++)
        {
            trace += covariance[row * CovarianceSide + row];
        }

        return Math.Sqrt(trace);
    }
}
