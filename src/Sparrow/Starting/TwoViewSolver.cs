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
    /// <param name="shapes">Of each corner's patch.</param>
    /// <param name="isLastChance">
    /// Whether waiting would not help. Of motions that fit equally, as a plane's two do, the one that turns least is then taken.
    /// </param>
    public TwoViewSolution? Solve(IReadOnlyList<Vector3d?[]> tracks, CornerShape[] shapes, bool isLastChance)
    {
        CornerViews corners = CornerViews.Of(tracks, shapes, settings.Neighbourhood * camera.Extent() / camera.Fx);
        if (corners.Count < settings.FewestCorners)
        {
            return null;
        }

        // Someone who crosses the view fits a sideways motion, and a turn hides that from the far scene to within a pixel. Such a
        // solution has the most inliers, but fits the scene's corners worse than the true motion does. The corners with the least
        // parallax are solved alone, to find that motion.
        RotationFit[] rotations = Rotations(corners);
        CornerAdjustment[] fitting = [.. Adjust(corners, rotations)
            .Concat(AdjustFrom(CalmCorners(corners, rotations[^1].SecondFromFirst), corners))
            .Where(solution => MostlyFit(solution, corners.All, corners))];
        CornerAdjustment[] solutions = [.. fitting
            .Where(solution => !fitting.Any(other => IsMisled(solution, other)))
            .OrderBy(solution => solution.Cost)];
        if (solutions is not [{ } best, ..])
        {
            return null;
        }

        CornerAdjustment[] rivals = [.. solutions.Where(other => IsRival(other, best))];
        if (rivals.Length > 0 && !isLastChance)
        {
            return null;
        }

        return From(rivals.Append(best).OrderBy(solution => solution.Poses[^1].Rotation.Angle).First(), corners);
    }

    private RotationFit[] Rotations(CornerViews corners) =>
        [.. corners.Rays.Skip(1).Select(view => RotationFit.Between([.. corners.Rays[0]], [.. view], Rotation.Identity, faults, settings))];

    /// <summary>Each hypothesis refined, the cheapest first.</summary>
    private IEnumerable<CornerAdjustment> Adjust(CornerViews corners, RotationFit[] rotations) =>
        Hypotheses(corners.Rays[0], corners.Rays[^1])
            .Select(motion => new CornerAdjustment(corners, GuessAllViews(motion, rotations), noise, faults, settings))
            .OrderBy(solution => solution.Cost);

    /// <summary>Those that move least once the turn is taken out.</summary>
    private CornerViews CalmCorners(CornerViews corners, Rotation lastFromFirst) =>
        corners.Only([.. corners.All
            .OrderBy(corner => (lastFromFirst * corners.Rays[0][corner].Normalized() - corners.Rays[^1][corner].Normalized()).Length)
            .Take((int)(settings.CalmShare * corners.Count))]);

    /// <summary>The motion that some corners give alone, refined with all. There is none if they are too few.</summary>
    private CornerAdjustment[] AdjustFrom(CornerViews some, CornerViews all) =>
        some.Count >= settings.FewestCorners && Adjust(some, Rotations(some)).FirstOrDefault() is { } best
            ? [new(all, [.. best.Poses], noise, faults, settings)]
            : [];

    private bool MostlyFit(CornerAdjustment solution, IEnumerable<int> some, CornerViews corners) =>
        corners.WeightOf(some.Where(corner => solution.IsInlier[corner])) >= settings.LeastInlierShare * corners.WeightOf(some);

    /// <summary>Whether a solution in another direction fits the corners that both explain much better.</summary>
    private bool IsMisled(CornerAdjustment solution, CornerAdjustment other) =>
        Parts(solution, other) && solution.ErrorRatioTo(other) > settings.MisledErrorRatio;

    /// <summary>Whether a solution in another direction than the best costs about as much, or fits shared corners better.</summary>
    private bool IsRival(CornerAdjustment other, CornerAdjustment best) =>
        Parts(other, best)
        && (other.Cost < settings.ClearCostRatio * best.Cost + settings.ClearCostMargin
            || best.ErrorRatioTo(other) > settings.RivalErrorRatio);

    private bool Parts(CornerAdjustment one, CornerAdjustment other) =>
        (one.Poses[^1].Translation.Normalized() - other.Poses[^1].Translation.Normalized()).Length > settings.SameDirection;

    private TwoViewSolution? From(CornerAdjustment solution, CornerViews corners)
    {
        Vector3d[] rays = corners.Rays[0];
        int[] withDepth = [.. corners.All.Where(solution.HasDepth)];
        int[] inliers = [.. withDepth.Where(corner => solution.IsInlier[corner])];
        bool areEnough = solution.IsInlier.Count(fits => fits) >= settings.FewestCorners && inliers.Length >= settings.FewestDepths;
        if (!areEnough || !MostlyFit(solution, withDepth, corners))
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
