using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Sparrow.Geometry;

namespace Sparrow.Formats.Recordings;

/// <summary>The absolute trajectory error, after the one similarity transform that fits best (Umeyama 1991).</summary>
/// <param name="Rms">In the ground truth's unit.</param>
/// <param name="PathLength">The true length of the compared stretch.</param>
/// <param name="Scale">The factor that the fit applies to the estimate.</param>
internal sealed record TrajectoryError(double Rms, double PathLength, double Scale)
{
    private const int FewestPoses = 10;
    private const long LongestGap = 500_000_000, Rounding = 2_000_000;

    public double Percent => 100 * Rms / PathLength;

    /// <summary>Null if the two have too little time or motion in common.</summary>
    /// <param name="estimated">The poses to judge.</param>
    /// <param name="truth">In time order.</param>
    public static TrajectoryError? Of(IEnumerable<StampedPose> estimated, IReadOnlyList<StampedPose> truth)
    {
        long[] stamps = [.. truth.Select(pose => pose.Stamp)];
        (Vector3d Estimated, Vector3d True)[] pairs = [.. estimated
            .Select(pose => (pose.Pose.Translation, True: PositionAt(pose.Stamp, stamps, truth)))
            .Where(pair => pair.True is not null)
            .Select(pair => (pair.Translation, pair.True.GetValueOrDefault()))];
        double length = pairs.Zip(pairs.Skip(1), (from, to) => (to.True - from.True).Length).Sum();
        if (pairs.Length < FewestPoses || length == 0)
        {
            return null;
        }

        Matrix<double> a = Centred([.. pairs.Select(pair => pair.Estimated)]), b = Centred([.. pairs.Select(pair => pair.True)]);
        Svd<double> svd = b.TransposeThisAndMultiply(a).Svd();
        double agreement = svd.S[0] + svd.S[1] + Math.Sign((svd.U * svd.VT).Determinant()) * svd.S[2];
        double scale = agreement / Math.Max(Math.Pow(a.FrobeniusNorm(), 2), 1e-300);
        return new(Math.Sqrt(Math.Max(Math.Pow(b.FrobeniusNorm(), 2) - scale * agreement, 0) / pairs.Length), length, scale);
    }

    private static Matrix<double> Centred(Vector3d[] positions)
    {
        Vector3d mean = 1.0 / positions.Length * positions.Aggregate((sum, position) => sum + position);
        return Matrix<double>.Build.Dense(positions.Length, 3, (row, axis) => (positions[row] - mean)[axis]);
    }

    private static Vector3d? PositionAt(long stamp, long[] stamps, IReadOnlyList<StampedPose> truth)
    {
        int found = Array.BinarySearch(stamps, stamp), next = found < 0 ? ~found : found;
        if (next > 0 && next < stamps.Length && stamps[next] - stamps[next - 1] is > 0 and <= LongestGap)
        {
            double share = (double)(stamp - stamps[next - 1]) / (stamps[next] - stamps[next - 1]);
            return (1 - share) * truth[next - 1].Pose.Translation + share * truth[next].Pose.Translation;
        }

        return next < stamps.Length && stamps[next] - stamp <= Rounding ? truth[next].Pose.Translation
            : next > 0 && stamp - stamps[next - 1] <= Rounding ? truth[next - 1].Pose.Translation
            : null;
    }
}
