using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Estimation.Placement;

/// <summary>A floor: how far below the camera it is, in the map's unit, and how many points lie on it.</summary>
internal readonly record struct Floor(double Height, int Support);

/// <summary>
/// Finds the floor among a keyframe's points: the plane along the direction of travel with many points on it and few beneath.
/// Only points that the robot could drive to take part. A reflection lies below the floor, which would be in the way.
/// </summary>
internal sealed class FloorFinder(int maxPoints, FaultLog faults, FloorSettings settings)
{
    /// <summary>The points below the horizon, with x to the side, y along the travel and z down. The least |x| comes first.</summary>
    private readonly List<Vector3d> below = new(maxPoints);
    private readonly List<Vector3d> reachable = new(maxPoints);
    private readonly List<Vector3d> unreachable = new(maxPoints);
    private readonly float[] reachableDrops = new float[maxPoints];
    private readonly float[] unreachableDrops = new float[maxPoints];
    private readonly NormalEquations fit = new(3, faults, "the floor's fit");
    private Plane previous;

    /// <param name="points">As the keyframe sees them.</param>
    /// <param name="camera">The keyframe's camera.</param>
    /// <param name="down">Roughly down, in the camera's axes.</param>
    /// <param name="travel">The direction of travel, or its opposite. It is parallel to the floor.</param>
    public Floor? Find(List<SeenPoint> points, Pinhole camera, Vector3d down, Vector3d travel)
    {
        Vector3d ahead = travel.Normalized();
        if (!(Math.Abs(ahead.Dot(down)) < settings.SteepestTravel))
        {
            return null;
        }

        CollectBelowHorizon(points, camera, down.Cross(ahead).Normalized(), ahead);
        reachable.Clear();
        unreachable.Clear();
        foreach (Vector3d point in below)
        {
            (IsReachable(point) ? reachable : unreachable).Add(point);
        }

        Plane best = default;
        int steps = (int)Math.Round(settings.LargestRoll / settings.Tolerance);
        for (int step = -steps; step <= steps; step++)
        {
            Plane plane = Vote(step * settings.Tolerance);
            best = plane.Score > best.Score ? plane : best;
        }

        // The floor stays where it is from one keyframe to the next, so what both say of it adds up.
        bool isAsBefore = Math.Abs(best.Height - previous.Height) < settings.Tolerance * best.Height && best.Roll == previous.Roll;
        double significance = double.Hypot(best.Significance, isAsBefore ? previous.Significance : 0);
        previous = best;
        return significance > settings.LeastSignificance ? Refine(best) : null;
    }

    /// <summary>Each point's distance below the camera if that is rolled by a small angle, least first.</summary>
    private static Span<float> SortedDrops(List<Vector3d> points, double roll, Span<float> storage)
    {
        Span<float> drops = storage[..points.Count];
        for (int index = 0; index < drops.Length; index++)
        {
            drops[index] = (float)(points[index].Z - roll * points[index].X);
        }

        drops.Sort();
        return drops;
    }

    /// <summary>Moves an index on to the first of some sorted drops that is over a limit.</summary>
    private static int Advance(ReadOnlySpan<float> drops, ref int index, double limit)
    {
        while (index < drops.Length && drops[index] <= limit)
        {
            index++;
        }

        return index;
    }

    private void CollectBelowHorizon(List<SeenPoint> points, Pinhole camera, Vector3d side, Vector3d ahead)
    {
        Vector3d down = ahead.Cross(side);
        below.Clear();
        foreach (SeenPoint point in points)
        {
            Vector3d position = 1 / point.InverseDepth * camera.Ray(point.X, point.Y);
            if (position.Dot(down) > settings.LeastDip * position.Length)
            {
                below.Add(new(position.Dot(side), position.Dot(ahead), position.Dot(down)));
            }
        }

        below.Sort(static (a, b) => Math.Abs(a.X).CompareTo(Math.Abs(b.X)));
    }

    /// <summary>Whether the robot's lane would be free of obstacles as far as a point, if that were on the floor.</summary>
    private bool IsReachable(Vector3d point)
    {
        double halfLane = settings.HalfLane * point.Z;
        double higher = point.Z / settings.ClearRatio;
        double nearer = Math.Abs(point.Y) / settings.ClearRatio;
        int obstacles = 0;
        foreach (ref Vector3d other in CollectionsMarshal.AsSpan(below))
        {
            if (Math.Abs(other.X) > halfLane || obstacles == settings.FewestObstaclePoints)
            {
                break;
            }

            obstacles += other.Z < higher && Math.Abs(other.Y) < nearer ? 1 : 0;
        }

        return obstacles < settings.FewestObstaclePoints;
    }

    /// <summary>Slides a slab, two tolerances thick, from the highest reachable point to the lowest.</summary>
    private Plane Vote(double roll)
    {
        Span<float> drops = SortedDrops(reachable, roll, reachableDrops);
        Span<float> others = SortedDrops(unreachable, roll, unreachableDrops);
        int slabEnd = 0;
        int firstBeneath = 0;
        int firstOtherBeneath = 0;
        int clearanceEnd = 0;
        Plane best = default;
        for (int top = 0; top < drops.Length; top++)
        {
            double height = drops[top] * (1 + settings.Tolerance);
            int on = Advance(drops, ref slabEnd, height * (1 + settings.Tolerance)) - top;
            int beneath = drops.Length - Advance(drops, ref firstBeneath, height * settings.ClearRatio);
            int justBeneath = Advance(others, ref clearanceEnd, height * settings.ClearanceRatio)
                - Advance(others, ref firstOtherBeneath, height * settings.ClearRatio);
            double penalty = settings.BeneathPenalty * (beneath + justBeneath);
            if (height > 0 && on - penalty > best.Score)
            {
                best = new(height, roll, on - penalty, Math.Sqrt(on + settings.BeneathPenalty * penalty));
            }
        }

        return best;
    }

    /// <summary>Fits <c>z = height + roll·x + pitch·y</c> with Tukey's weights, and the pitch held near that of the travel.</summary>
    private Floor? Refine(Plane voted)
    {
        Span<double> plane = [voted.Height, voted.Roll, 0];
        Span<double> step = stackalloc double[3];
        double slab = 2 * settings.Tolerance * voted.Height;
        int support = 0;
        for (int iteration = 0; iteration < settings.Iterations; iteration++)
        {
            fit.Clear(3);
            fit.AddResidual(settings.PitchWeight * voted.Height * voted.Height, plane[2], [0, 0, 1]);
            fit.AddResidual(voted.Height * voted.Height, plane[1] - voted.Roll, [0, 1, 0]);
            support = 0;
            foreach (Vector3d point in reachable)
            {
                double miss = plane[0] + plane[1] * point.X + plane[2] * point.Y - point.Z;
                double nearness = 1 - miss * miss / (slab * slab);
                if (nearness > 0)
                {
                    fit.AddResidual(nearness * nearness, miss, [1, point.X, point.Y]);
                    support++;
                }
            }

            if (!fit.Solve(step))
            {
                return null;
            }

            NormalEquations.AddScaled(plane, 1, step);
        }

        return new(plane[0] / Math.Sqrt(1 + plane[1] * plane[1] + plane[2] * plane[2]), support);
    }

    /// <summary>The deviation is that of the score, if points fall on and beneath the plane by chance.</summary>
    private readonly record struct Plane(double Height, double Roll, double Score, double Deviation)
    {
        public double Significance => Score > 0 ? Score / Deviation : 0;
    }
}
