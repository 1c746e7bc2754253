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
    /// <summary>The fit has seven unknowns, and would explain away the error of fewer poses.</summary>
    private const int FewestPoses = 10;

    /// <summary>The truth is not interpolated over a longer gap, in which the path may have curved.</summary>
    private const long LongestGapNs = 500_000_000;

    /// <summary>Stamps this close are one, since files round them differently.</summary>
    private const long RoundingNs = 2_000_000;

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

        Matrix<double> source = Centred([.. pairs.Select(pair => pair.Estimated)]);
        Matrix<double> target = Centred([.. pairs.Select(pair => pair.True)]);
        double sourceSquares = Math.Pow(source.FrobeniusNorm(), 2);
        double targetSquares = Math.Pow(target.FrobeniusNorm(), 2);

        // Umeyama's tr(DS): the last singular value counts against the fit where that would need a reflection.
        Svd<double> svd = target.TransposeThisAndMultiply(source).Svd();
        double trace = svd.S[0] + svd.S[1] + Math.Sign((svd.U * svd.VT).Determinant()) * svd.S[2];
        double scale = sourceSquares > 0 ? trace / sourceSquares : 0;
        double squaredError = Math.Max(targetSquares - scale * trace, 0);
        return new(Math.Sqrt(squaredError / pairs.Length), length, scale);
    }

    private static Matrix<double> Centred(Vector3d[] positions)
    {
        Vector3d mean = 1.0 / positions.Length * positions.Aggregate((sum, position) => sum + position);
        return Matrix<double>.Build.Dense(positions.Length, 3, (row, axis) => (positions[row] - mean)[axis]);
    }

    private static Vector3d? PositionAt(long stamp, long[] stamps, IReadOnlyList<StampedPose> truth)
    {
        int found = Array.BinarySearch(stamps, stamp);
        int next = found < 0 ? ~found : found;
        if (next > 0 && next < stamps.Length && stamps[next] - stamps[next - 1] is > 0 and <= LongestGapNs)
        {
            double share = (double)(stamp - stamps[next - 1]) / (stamps[next] - stamps[next - 1]);
            return (1 - share) * truth[next - 1].Pose.Translation + share * truth[next].Pose.Translation;
        }

        if (next < stamps.Length && stamps[next] - stamp <= RoundingNs)
        {
            return truth[next].Pose.Translation;
        }

        return next > 0 && stamp - stamps[next - 1] <= RoundingNs ? truth[next - 1].Pose.Translation : null;
    }
}
