using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Starting;

/// <summary>The motion between two frames, and the depths of the first one's corners, whose mean inverse is 1.</summary>
internal sealed record TwoViewSeed(Pose SecondFromFirst, SeenPoint[] Corners)
{
    public const int FewestCorners = 24;
    private const double NoisePixels = 0.6, LeastFittingShare = 0.5;

    /// <summary>A motion in another direction than the best one's, in radians, must cost this many times as much.</summary>
    private const double SameDirection = 0.2, ClearlyWorse = 1.25;

    /// <summary>
    /// Solves for the motion as an essential matrix and as a homography, and takes the one solution that is clearly best.
    /// </summary>
    /// <param name="tracks">For two or more views, the ray of each corner that was not lost.</param>
    /// <param name="camera">Their camera.</param>
    /// <param name="lastChance">
    /// Whether waiting would not help. Of motions that fit equally, as a plane's two do, the one that turns least is then taken.
    /// </param>
    public static TwoViewSeed? Solve(IReadOnlyList<Vector3d?[]> tracks, Pinhole camera, bool lastChance)
    {
        int[] alive = [.. Enumerable.Range(0, tracks[0].Length).Where(corner => tracks[^1][corner] is not null)];
        Vector3d[][] views = [.. tracks.Select(view => alive.Select(corner => view[corner].GetValueOrDefault()).ToArray())];
        double noise = NoisePixels / camera.Fx;
        List<Pose> motions = alive.Length < FewestCorners ? [] : Hypotheses(views[0], views[^1], noise);
        CornerAdjustment[] solutions =
            [.. motions.Select(motion => new CornerAdjustment(views, Spread(motion, views), noise)).OrderBy(solution => solution.Cost)];
        if (solutions is not [{ } best, ..])
        {
            return null;
        }

        CornerAdjustment[] rivals = [.. solutions.Where(other => other.Cost < ClearlyWorse * best.Cost + 0.01
            && (other.Poses[^1].Translation.Normalized() - best.Poses[^1].Translation.Normalized()).Length > SameDirection)];
        return rivals.Length > 0 && !lastChance
            ? null
            : From(rivals.Append(best).OrderBy(solution => solution.Poses[^1].Rotation.Angle).First(), views[0], camera);
    }

    private static TwoViewSeed? From(CornerAdjustment solution, Vector3d[] rays, Pinhole camera)
    {
        int[] fitting = [.. Enumerable.Range(0, rays.Length).Where(corner => solution.Fits[corner])];
        if (fitting.Length < Math.Max(FewestCorners, LeastFittingShare * rays.Length))
        {
            return null;
        }

        // A corner near the epipole can come out at any depth.
        double nearest = 8 * Statistics.Quantile([.. fitting.Select(corner => (float)solution.InverseDepths[corner])], 0.6);
        double mean = fitting.Average(corner => Math.Min(solution.InverseDepths[corner], nearest));
        SeenPoint Seen(int corner) => new(
            (float)(camera.Fx * rays[corner].X + camera.Cx),
            (float)(camera.Fy * rays[corner].Y + camera.Cy),
            (float)(Math.Min(solution.InverseDepths[corner], nearest) / mean));

        return mean > 0 ? new(solution.Poses[^1].Scaled(mean), [.. fitting.Select(Seen)]) : null;
    }

    /// <summary>First guesses for all views: each turns as its corners suggest, and has gone its share of the way.</summary>
    private static Pose[] Spread(Pose lastFromFirst, Vector3d[][] views)
    {
        TurnFit[] turns = [.. views.Skip(1).Select(view => TurnFit.Between([.. views[0]], [.. view], Rotation.Identity))];
        Twist beyondTurn = (lastFromFirst * new Pose(turns[^1].SecondFromFirst.Inverse(), default)).Log();
        return [.. turns.Select(turn =>
            Pose.Exp(turn.Parallax / turns[^1].Parallax * beyondTurn) * new Pose(turn.SecondFromFirst, default))];
    }

    private static List<Pose> Hypotheses(Vector3d[] first, Vector3d[] last, double noise)
    {
        using Mat from = OpenCvGeometry.ToMat(first), to = OpenCvGeometry.ToMat(last), unit = Mat.EyeMat(3, 3, MatType.CV_64F);
        using Mat essential = Cv2.FindEssentialMat(from, to, unit, EssentialMatMethod.Ransac, 0.999, 1.5 * noise);
        using Mat homography = Cv2.FindHomography(from, to, HomographyMethods.Ransac, 3 * noise, maxIters: 100);
        List<Pose> motions = [];
        if (essential.Rows >= 3)
        {
            using Mat turn = new(), direction = new(), firstSolution = essential.RowRange(0, 3);
            Cv2.RecoverPose(firstSolution, from, to, unit, turn, direction);

            // OpenCV chooses between two rotations, half a turn apart, by points within 50 baselines. There may be none.
            Rotation rotation = OpenCvGeometry.ToRotation(turn);
            Vector3d translation = OpenCvGeometry.ToVector(direction);
            motions.Add(new(rotation.Angle < Math.PI / 2 ? rotation : Rotation.Exp(Math.PI * translation) * rotation, translation));
        }

        if (!homography.Empty())
        {
            // Solutions come in pairs that differ only in sign.
            Cv2.DecomposeHomographyMat(homography, unit, out Mat[] rotations, out Mat[] translations, out Mat[] normals);
            motions.AddRange(rotations
                .Zip(translations, (r, t) => new Pose(OpenCvGeometry.ToRotation(r), OpenCvGeometry.ToVector(t).Normalized()))
                .Where((_, index) => index % 2 == 0));
            Array.ForEach([.. rotations, .. translations, .. normals], matrix => matrix.Dispose());
        }

        bool MostlyInFront(Pose motion) => first.Zip(last, (a, b) => Math.Sign(CornerAdjustment.Triangulate(motion, a, b))).Sum() > 0;
        return [.. motions.Where(motion => motion.IsFinite).Select(motion => MostlyInFront(motion) ? motion : motion.Scaled(-1))];
    }
}
