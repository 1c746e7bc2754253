using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Starting;

/// <summary>
/// Aligns a first frame to a later one over all depths, from coarse to fine, with the window's own kernel. The motion is that of a
/// <see cref="TwoViewSolution"/>. In a scene without corners it is an unknown too, and the alignment begins from rest and a flat scene.
/// </summary>
internal sealed class PhotometricStart
{
    /// <summary>The later frame's place in this window of two.</summary>
    public const int Target = 1;

    /// <summary>A curvature that no image can bend, for the unknowns that stay fixed.</summary>
    private const double Fixed = 1e20;

    private static readonly int TargetUnknowns = Unknowns.Of(Target);

    private readonly StartSettings settings;
    private readonly WindowSettings window;
    private readonly Pinhole camera;
    private readonly PixelSelector selector;
    private readonly StartLevel[] levels;
    private readonly HostEquations equations;
    private readonly NormalEquations system;
    private readonly FrameState host = new();
    private readonly FrameState target = new();

    public PhotometricStart(
        Pinhole camera, PixelSelector selector, int levelCount, int points, FaultLog faults, WindowSettings window, StartSettings settings)
    {
        this.settings = settings;
        this.camera = camera;
        this.window = window;
        this.selector = selector;
        equations = new(points, maxFrames: 2);
        system = new(Unknowns.Of(2), faults, "the start");
        int fewest = Math.Min(points, settings.FewestLevelPoints);
        levels = [.. Enumerable.Range(0, levelCount).Select(level => new StartLevel(level, Math.Max(points >> level, fewest), settings))];
        host.Reset(RelativeState.Identity);
    }

    /// <summary>The later frame's pose from the first.</summary>
    public Pose SecondFromFirst => target.CameraFromWorld;

    /// <summary>For how many frames the solution has been free of the hold that the unseeded form begins with.</summary>
    public int FramesReleased { get; private set; }

    private bool IsReleased => FramesReleased > 0 || SecondFromFirst.Translation.Length > settings.ReleaseDistance;

    public void Begin(Pyramid first)
    {
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            levels[level].Fill(first, selector, levels.ElementAtOrDefault(level + 1));
        }

        target.Reset(RelativeState.Identity);
        FramesReleased = 0;
    }

    /// <summary>
    /// Each point begins at the median depth of the three corners nearest to it. The pose stays the corners': between two views, a point
    /// on an edge fits any motion by its depth, so where most points are on edges the image would move the pose at random.
    /// </summary>
    public void AlignSeeded(Pyramid second, Brightness secondFromFirst, TwoViewSolution seed)
    {
        List<SeenPoint> corners = [.. seed.Corners.OrderBy(corner => corner.Y)];
        Span<int> nearest = stackalloc int[3];
        target.Reset(new(seed.SecondFromFirst, secondFromFirst));
        FramesReleased = 1;
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            PointSet points = levels[level].Points;
            for (int index = 0; index < points.Count; index++)
            {
                NearestPoints.Find(corners, points[index].X * (1 << level), points[index].Y * (1 << level), nearest);
                points[index].InverseDepth = Statistics.Median(
                    [corners[nearest[0]].InverseDepth, corners[nearest[1]].InverseDepth, corners[nearest[2]].InverseDepth]);
            }

            Optimize(second, level, settings.SeededIterations, movesPose: false);
        }
    }

    /// <summary>Takes the unseeded form on to the next frame.</summary>
    public void AlignUnseeded(Pyramid second, Brightness secondFromFirst)
    {
        target.Reset(new(target.CameraFromWorld, secondFromFirst));
        for (int level = 1; level < levels.Length; level++)
        {
            levels[level - 1].PassUp(levels[level]);
        }

        for (int level = levels.Length - 1; level >= 0; level--)
        {
            int iterations = settings.UnseededIterations[Math.Min(level, settings.UnseededIterations.Count - 1)];
            Optimize(second, level, iterations, movesPose: true);
        }

        FramesReleased += IsReleased ? 1 : 0;
    }

    /// <summary>Keeps the finest level's points that fit and have a depth, and scales the result to a mean inverse depth of 1.</summary>
    /// <returns>Those points, or null if they are too few of those in view.</returns>
    public PointSet? Conclude()
    {
        PointSet points = levels[0].Points;
        int visible = 0;
        float sum = 0;
        for (int index = 0; index < points.Count; index++)
        {
            Point point = points[index];
            point.Targets = point.InverseDepth > 0 && point.Hessian > settings.LeastDepthHessian ? point.Inliers : 0;
            point.PriorWeight = 0;
            visible += point.Visible != 0 ? 1 : 0;
            sum += point.Targets != 0 ? point.InverseDepth : 0;
        }

        points.RemoveUnobserved();
        if (points.Count < Math.Max(settings.FewestPoints, settings.LeastPointShare * visible))
        {
            return null;
        }

        for (int index = 0; index < points.Count; index++)
        {
            points[index].InverseDepth = points[index].InverseDepth * points.Count / sum;
            points[index].Targets = 0;
        }

        target.Reset(new(SecondFromFirst.Scaled(sum / points.Count), target.Brightness));
        return points;
    }

    private FramePair Pair(int level, float outlierEnergy) => new(host, target, camera.AtLevel(level), outlierEnergy, window);

    private void MeasureEnergies(Pyramid second, int level)
    {
        HostEquations.ClearDepths(levels[level].Points);
        HostEquations.AddTargetToDepths(levels[level].Points, Pair(level, settings.OutlierEnergy), second[level], Target);
    }

    /// <summary>Gives each point its parent's depth, where that fits better than its own.</summary>
    private void PassDown(Pyramid second, int level)
    {
        PointSet points = levels[level].Points;
        float[] ownDepths = new float[points.Count];
        float[] ownEnergies = new float[points.Count];
        MeasureEnergies(second, level);
        for (int index = 0; index < points.Count; index++)
        {
            ownDepths[index] = points[index].InverseDepth;
            ownEnergies[index] = points[index].Energy;
            points[index].InverseDepth = levels[level].FromParent(index, levels[level + 1]) ?? ownDepths[index];
        }

        MeasureEnergies(second, level);
        for (int index = 0; index < points.Count; index++)
        {
            points[index].InverseDepth = points[index].Energy < ownEnergies[index] ? points[index].InverseDepth : ownDepths[index];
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
            float tolerance = iteration < iterations - 1 ? settings.EarlyOutlierTolerance : 1;
            equations.Begin(points, frames: 2, system);
            equations.AddTarget(points, Pair(level, tolerance * settings.OutlierEnergy), second[level], Target, system);
            HoldCameras(movesPose);
            RegularizeDepths(levels[level]);
            equations.EliminateDepths(points, damping: 1, system);
            if (!system.Solve(step, settings.PhotometricDamping))
            {
                return;
            }

            // No depth moves its point by more than a pixel.
            double pixelsPerDepth = camera.AtLevel(level).Fx * Math.Max(SecondFromFirst.Translation.Length, settings.ReleaseDistance);
            equations.StepDepths(points, step, limit: (float)(1 / pixelsPerDepth));
            target.Step(step[TargetUnknowns..]);
            target.Reset(target.FromWorld);
        }
    }

    /// <summary>Fixes the intrinsics and the first frame, and if asked the second frame's pose too.</summary>
    private void HoldCameras(bool movesPose)
    {
        int firstFree = TargetUnknowns + (movesPose ? 0 : 6);
        for (int unknown = 0; unknown < system.Size; unknown++)
        {
            system[unknown, unknown] += unknown < firstFree ? Fixed : window.LeastCurvature;
        }
    }

    /// <summary>Ties each depth to its neighbours; or, until the camera has moved, holds the scene flat and the camera in place.</summary>
    private void RegularizeDepths(StartLevel level)
    {
        if (IsReleased)
        {
            level.TieToNeighbours();
            return;
        }

        foreach (ref PointBlock block in level.Points.Blocks)
        {
            block.PriorValue = Floats.One;
            block.PriorWeight = Lanes.All(settings.HoldWeight);
        }

        for (int axis = 0; axis < 3; axis++)
        {
            system.AddResidual(settings.HoldWeight * level.Points.Count, SecondFromFirst.Translation[axis], [1], TargetUnknowns + axis);
        }
    }
}
