using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Starting;

/// <summary>
/// Aligns a first frame to a later one over the motion and all depths, from coarse to fine, with the window's own kernel.
/// It begins from a <see cref="TwoViewSeed"/> or, in a scene without corners, from rest and a flat scene.
/// </summary>
internal sealed class PhotometricStart
{
    /// <summary>Without a seed, a penalty on depths and translation holds the solution until the camera has moved this far.</summary>
    private const float HoldWeight = 150 * 150, ReleaseDistance = 1f / 60;
    private const float NeighbourWeight = 50, OutlierEnergy = Pattern.Size * 15 * 15, LeastDepthHessian = 100;
    private static readonly int Target = Unknowns.Of(1);

    private readonly Pinhole camera;
    private readonly PixelSelector selector;
    private readonly StartLevel[] levels;
    private readonly HostSystem equations;
    private readonly NormalEquations system = new(Unknowns.Of(2));
    private readonly FrameState host = new(), target = new();

    public PhotometricStart(Pinhole camera, float[] responseSlopes, int points)
    {
        this.camera = camera;
        selector = new(camera, responseSlopes);
        equations = new(points, maxFrames: 2);
        levels = [.. Enumerable.Range(0, Pyramid.LevelsFor(camera)).Select(level =>
            new StartLevel(level, Math.Max(points >> level, Math.Min(points, 300))))];
        host.Reset(Pose.Identity, default);
    }

    /// <summary>The later frame's pose from the first.</summary>
    public Pose SecondFromFirst => target.CameraFromWorld;

    /// <summary>For how many frames the unseeded form has been free of its hold.</summary>
    public int FramesFree { get; private set; }

    public void Begin(Pyramid first)
    {
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            levels[level].Fill(first, selector, levels.ElementAtOrDefault(level + 1));
        }

        target.Reset(Pose.Identity, default);
        FramesFree = 0;
    }

    public void AlignSeeded(Pyramid second, Brightness secondFromFirst, TwoViewSeed seed)
    {
        List<SeenPoint> corners = [.. seed.Corners.OrderBy(corner => corner.Y)];
        Span<int> nearest = stackalloc int[3];
        target.Reset(seed.SecondFromFirst, secondFromFirst);
        FramesFree = 1;
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            PointSet points = levels[level].Points;
            for (int index = 0; index < points.Count; index++)
            {
                NearestPoints.Find(corners, points[index].X * (1 << level), points[index].Y * (1 << level), nearest);
                points[index].InverseDepth = Statistics.Median(
                    [corners[nearest[0]].InverseDepth, corners[nearest[1]].InverseDepth, corners[nearest[2]].InverseDepth]);
            }

            // The corners know the motion better than the coarse levels do.
            Optimize(second, level, iterations: 4, movesPose: level < 2);
        }
    }

    /// <summary>Takes the unseeded form on to the next frame.</summary>
    public void AlignUnseeded(Pyramid second, Brightness secondFromFirst)
    {
        target.Reset(target.CameraFromWorld, secondFromFirst);
        for (int level = 1; level < levels.Length; level++)
        {
            levels[level - 1].PassUp(levels[level]);
        }

        for (int level = levels.Length - 1; level >= 0; level--)
        {
            Optimize(second, level, iterations: level switch { < 2 => 5, 2 => 10, _ => 30 }, movesPose: true);
        }

        FramesFree += FramesFree > 0 || SecondFromFirst.Translation.Length > ReleaseDistance ? 1 : 0;
    }

    /// <summary>Keeps the finest level's points that fit and have a depth, and scales the result to a mean inverse depth of 1.</summary>
    /// <returns>Those points, or null if they are too few of those in view.</returns>
    public PointSet? Conclude()
    {
        PointSet points = levels[0].Points;
        (int visible, float sum) = (0, 0);
        for (int index = 0; index < points.Count; index++)
        {
            Point point = points[index];
            point.Targets = point.InverseDepth > 0 && point.Hessian > LeastDepthHessian ? point.Inliers : 0;
            point.PriorWeight = 0;
            visible = visible + (point.Visible != 0 ? 1 : 0);
            sum = sum + (point.Targets != 0 ? point.InverseDepth : 0);
        }

        points.RemoveUnobserved();
        if (points.Count < Math.Max(50, 0.3 * visible))
        {
            return null;
        }

        for (int index = 0; index < points.Count; index++)
        {
            points[index].InverseDepth = points[index].InverseDepth * points.Count / sum;
            points[index].Targets = 0;
        }

        target.Reset(SecondFromFirst.Scaled(sum / points.Count), target.Brightness);
        return points;
    }

    private FramePair Pair(int level) => new(host, target, camera.AtLevel(level));

    private void Measure(Pyramid second, int level)
    {
        HostSystem.ClearDepths(levels[level].Points);
        HostSystem.AddTargetToDepths(levels[level].Points, Pair(level), second[level], 1, OutlierEnergy);
    }

    /// <summary>Gives each point its parent's depth, where that fits better than its own.</summary>
    private void PassDown(Pyramid second, int level)
    {
        PointSet points = levels[level].Points;
        (float InverseDepth, float Energy)[] own = new (float, float)[points.Count];
        Measure(second, level);
        for (int index = 0; index < points.Count; index++)
        {
            own[index] = (points[index].InverseDepth, points[index].Energy);
            points[index].InverseDepth = levels[level].FromParent(index, levels[level + 1]) ?? own[index].InverseDepth;
        }

        Measure(second, level);
        for (int index = 0; index < points.Count; index++)
        {
            points[index].InverseDepth = points[index].Energy < own[index].Energy ? points[index].InverseDepth : own[index].InverseDepth;
        }
    }

    private void Optimize(Pyramid second, int level, int iterations, bool movesPose)
    {
        PointSet points = levels[level].Points;
        Span<double> step = stackalloc double[system.Size];
        if (level < levels.Length - 1)
        {
            PassDown(second, level);
        }

        for (int iteration = 0; iteration < iterations; iteration++)
        {
            // Only the last iteration judges strictly: before that, a point that is a pixel off must still be pulled in.
            equations.Begin(points, frames: 2, system);
            equations.AddTarget(points, Pair(level), second[level], 1, (iteration < iterations - 1 ? 4 : 1) * OutlierEnergy, system);
            AddPriors(level, movesPose);
            equations.EliminateDepths(points, damping: 1, system);
            if (!system.Solve(step, damping: 1e-4))
            {
                return;
            }

            // No depth moves its point by more than a pixel.
            double pixelsPerDepth = camera.AtLevel(level).Fx * Math.Max(SecondFromFirst.Translation.Length, ReleaseDistance);
            equations.StepDepths(points, step, limit: (float)(1 / pixelsPerDepth));
            target.Step(step[Target..]);
            target.Reset(target.CameraFromWorld, target.Brightness);
        }
    }

    private void AddPriors(int level, bool movesPose)
    {
        PointSet points = levels[level].Points;
        for (int unknown = 0; unknown < system.Size; unknown++)
        {
            system[unknown, unknown] += unknown < Target + (movesPose ? 0 : 6) ? 1e20 : 10;
        }

        if (FramesFree > 0 || SecondFromFirst.Translation.Length > ReleaseDistance)
        {
            levels[level].Regularize(NeighbourWeight);
            return;
        }

        foreach (ref PointBlock block in points.Blocks)
        {
            (block.PriorValue, block.PriorWeight) = (Floats.One, Lanes.All(HoldWeight));
        }

        for (int axis = 0; axis < 3; axis++)
        {
            system.AddResidual(HoldWeight * points.Count, SecondFromFirst.Translation[axis], [1], Target + axis);
        }
    }
}
