using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.OpenCv;

namespace Sparrow.Starting;

/// <summary>The motion between two frames, and the depths of the first one's corners, whose mean inverse is 1.</summary>
internal sealed record TwoViewSolution(Pose SecondFromFirst, SeenPoint[] Corners);

/// <summary>Finds the motion of a camera from its corners' tracks.</summary>
internal sealed class TwoViewSolver(Pinhole camera, FaultLog faults, StartSettings settings)
{
    /// <summary>The error of a good track, as an angle.</summary>
    private readonly double noise = settings.CornerNoise / camera.Fx;

    /// <summary>
    /// Solves for the motion as an essential matrix and as a homography, and takes the one solution that is clearly best.
    /// </summary>
    /// <param name="tracks">For two or more views, the ray of each corner that was not lost.</param>
    /// <param name="isLastChance">
    /// Whether waiting would not help. Of motions that fit equally, as a plane's two do, the one that turns least is then taken.
    /// </param>
    public TwoViewSolution? Solve(IReadOnlyList<Vector3d?[]> tracks, bool isLastChance)
    {
        int[] alive = [.. Enumerable.Range(0, tracks[0].Length).Where(corner => tracks[^1][corner] is not null)];
        if (alive.Length < settings.FewestCorners)
        {
            return null;
        }

        Vector3d[][] views = [.. tracks.Select(view => alive.Select(corner => view[corner].GetValueOrDefault()).ToArray())];
        RotationFit[] rotations = Rotations(views);
        CornerAdjustment[] solutions = Adjust(views, rotations);
        if (solutions is not [{ } best, ..])
        {
            return null;
        }

        // Someone who crosses the view fits a sideways motion, and a turn hides that from the far scene to within a pixel. Such a
        // solution has the most inliers. So the corners with the least parallax are also solved alone, and must not contradict it.
        int[] calm = CalmCorners(views, rotations[^1].SecondFromFirst);
        if (AdjustFrom(calm, views) is { } ofScene && Parts(best, ofScene))
        {
            bool IsMisled(CornerAdjustment solution) =>
                Parts(solution, ofScene) && solution.MedianError(calm) > settings.MisledErrorRatio * ofScene.MedianError(calm);

            if (IsMisled(best))
            {
                solutions = [.. solutions.Append(ofScene).Where(solution => !IsMisled(solution)).OrderBy(solution => solution.Cost)];
                best = solutions[0];
            }
            else if (best.MedianError(calm) > ofScene.MedianError(calm) && !isLastChance)
            {
                return null;
            }
        }

        CornerAdjustment[] rivals = [.. solutions.Where(other => IsRival(other, best))];
        if (rivals.Length > 0 && !isLastChance)
        {
            return null;
        }

        return From(rivals.Append(best).OrderBy(solution => solution.Poses[^1].Rotation.Angle).First(), views[0]);
    }

    private RotationFit[] Rotations(Vector3d[][] views) =>
        [.. views.Skip(1).Select(view => RotationFit.Between([.. views[0]], [.. view], Rotation.Identity, faults, settings))];

    /// <summary>Each hypothesis refined, the cheapest first.</summary>
    private CornerAdjustment[] Adjust(Vector3d[][] views, RotationFit[] rotations) =>
        [.. Hypotheses(views[0], views[^1])
            .Select(motion => new CornerAdjustment(views, GuessAllViews(motion, rotations), noise, faults, settings))
            .OrderBy(solution => solution.Cost)];

    /// <summary>Those that move least once the turn is taken out.</summary>
    private int[] CalmCorners(Vector3d[][] views, Rotation lastFromFirst) =>
        [.. Enumerable.Range(0, views[0].Length)
            .OrderBy(corner => (lastFromFirst * views[0][corner].Normalized() - views[^1][corner].Normalized()).Length)
            .Take((int)(settings.CalmShare * views[0].Length))];

    /// <summary>The motion that some corners give alone, refined with all. Null if they are too few.</summary>
    private CornerAdjustment? AdjustFrom(int[] corners, Vector3d[][] views)
    {
        Vector3d[][] chosen = [.. views.Select(view => corners.Select(corner => view[corner]).ToArray())];
        return corners.Length >= settings.FewestCorners && Adjust(chosen, Rotations(chosen)) is [{ } best, ..]
            ? new(views, [.. best.Poses], noise, faults, settings)
            : null;
    }

    /// <summary>Whether a solution goes in another direction than the best, and fits about as well.</summary>
    private bool IsRival(CornerAdjustment other, CornerAdjustment best) =>
        other.Cost < settings.ClearCostRatio * best.Cost + settings.ClearCostMargin && Parts(other, best);

    private bool Parts(CornerAdjustment one, CornerAdjustment other) =>
        (one.Poses[^1].Translation.Normalized() - other.Poses[^1].Translation.Normalized()).Length > settings.SameDirection;

    private TwoViewSolution? From(CornerAdjustment solution, Vector3d[] rays)
    {
        int[] inliers = [.. Enumerable.Range(0, rays.Length).Where(corner => solution.IsInlier[corner])];
        if (inliers.Length < Math.Max(settings.FewestCorners, settings.LeastInlierShare * rays.Length))
        {
            return null;
        }

        float typical = Statistics.Quantile([.. inliers.Select(corner => (float)solution.InverseDepths[corner])], settings.TypicalQuantile);
        double Capped(int corner) => Math.Min(solution.InverseDepths[corner], settings.LargestInverseDepth * typical);

        double mean = inliers.Average(Capped);
        SeenPoint Seen(int corner) => new(
            (float)(camera.Fx * rays[corner].X + camera.Cx),
            (float)(camera.Fy * rays[corner].Y + camera.Cy),
            (float)(Capped(corner) / mean));

        return mean > 0 ? new(solution.Poses[^1].Scaled(mean), [.. inliers.Select(Seen)]) : null;
    }

    /// <summary>Each view turns as its corners suggest, and has gone the share of the distance that its parallax suggests.</summary>
    private static Pose[] GuessAllViews(Pose lastFromFirst, RotationFit[] rotations)
    {
        Twist beyondRotation = (lastFromFirst * new Pose(rotations[^1].SecondFromFirst.Inverse(), default)).Log();
        return [.. rotations.Select(
            fit => Pose.Exp(fit.Parallax / rotations[^1].Parallax * beyondRotation) * new Pose(fit.SecondFromFirst, default))];
    }

    private IEnumerable<Pose> Hypotheses(Vector3d[] first, Vector3d[] last)
    {
        Pose? byEssentialMatrix = MultiView.MotionByEssentialMatrix(first, last, settings.EssentialTolerance * noise);
        List<Pose> motions = MultiView.MotionsByHomography(first, last, settings.HomographyTolerance * noise);
        if (byEssentialMatrix is { } motion)
        {
            motions.Insert(0, motion);
        }

        bool MostlyInFront(Pose pose) => first.Zip(last, (a, b) => Math.Sign(CornerAdjustment.Triangulate(pose, a, b))).Sum() > 0;

        return motions.Where(pose => pose.IsFinite).Select(pose => MostlyInFront(pose) ? pose : pose.Scaled(-1));
    }
}
