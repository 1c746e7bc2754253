using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Fusion;

/// <summary>A floor: how far below the camera it is, in the map's unit, and how many points lie on it.</summary>
internal readonly record struct Floor(double Height, int Support);

/// <summary>
/// Finds the floor among a keyframe's points: the plane along the direction of travel with many points on it and few beneath.
/// </summary>
internal sealed class FloorFinder(int maxPoints, FaultLog faults)
{
    /// <summary>The vote's bins, each a tolerance wide, reach from a three-hundredth of the scene's depth to seven times it.</summary>
    private const int Bins = 256;
    private const int BinOfSceneDepth = 192;

    /// <summary>
    /// A plane takes the votes of two bins. Points count as beneath it from this many bins on, which noise does not reach.
    /// </summary>
    private const int BinsToBeneath = 4;

    private static readonly ScaleSettings Settings = ScaleSettings.Default;

    /// <summary>The points below the horizon, with x to the side, y ahead and z down.</summary>
    private readonly List<Vector3d> below = new(maxPoints);
    private readonly NormalEquations fit = new(3, faults, "the floor's fit");

    /// <param name="points">As the keyframe sees them.</param>
    /// <param name="camera">The keyframe's camera.</param>
    /// <param name="down">Roughly down, in the camera's axes.</param>
    /// <param name="travel">The direction of travel, which is parallel to the floor.</param>
    public Floor? Find(List<SeenPoint> points, Pinhole camera, Vector3d down, Vector3d travel)
    {
        Vector3d ahead = travel.Normalized();
        if (!(Math.Abs(ahead.Dot(down)) < Settings.SteepestTravel))
        {
            return null;
        }

        double depth = CollectBelowHorizon(points, camera, down.Cross(ahead).Normalized(), ahead);
        if (below.Count < Settings.FewestFloorPoints)
        {
            return null;
        }

        Plane best = default;
        for (double roll = -Settings.LargestRoll; roll <= Settings.LargestRoll; roll += Settings.RollStep)
        {
            Plane plane = Vote(roll, depth);
            best = plane.Score > best.Score ? plane : best;
        }

        return best.Score < Settings.FewestFloorPoints ? null : Refine(best);
    }

    /// <returns>The typical depth of those points.</returns>
    private double CollectBelowHorizon(List<SeenPoint> points, Pinhole camera, Vector3d side, Vector3d ahead)
    {
        Vector3d down = ahead.Cross(side);
        double inverseDepths = 0;
        below.Clear();
        foreach (SeenPoint point in points)
        {
            Vector3d position = 1 / point.InverseDepth * camera.Ray(point.X, point.Y);
            if (position.Dot(down) > Settings.LeastDip * position.Length)
            {
                below.Add(new(position.Dot(side), position.Dot(ahead), position.Dot(down)));
                inverseDepths += point.InverseDepth;
            }
        }

        return below.Count / inverseDepths;
    }

    /// <summary>Votes over the logarithm of the height.</summary>
    private Plane Vote(double roll, double depth)
    {
        Span<int> votes = stackalloc int[Bins];
        votes.Clear();
        foreach (Vector3d point in below)
        {
            float height = (float)((point.Z - roll * point.X) / depth);
            if (height > 0)
            {
                votes[Math.Clamp((int)(MathF.Log(height) / Settings.FloorTolerance + BinOfSceneDepth), 0, Bins - 1)]++;
            }
        }

        Plane best = default;
        int beneath = 0;
        for (int bin = Bins - 1 - BinsToBeneath; bin > 0; bin--)
        {
            beneath += votes[bin + BinsToBeneath];
            double score = votes[bin] + votes[bin + 1] - Settings.BeneathPenalty * beneath;
            if (score > best.Score)
            {
                best = new(depth * Math.Exp((bin + 1 - BinOfSceneDepth) * Settings.FloorTolerance), roll, score);
            }
        }

        return best;
    }

    /// <summary>Fits <c>z = height + roll·x + pitch·y</c> with Tukey's weights, and the pitch held near that of the travel.</summary>
    private Floor? Refine(Plane voted)
    {
        Span<double> plane = [voted.Height, voted.Roll, 0];
        Span<double> step = stackalloc double[3];
        double reach = Settings.FloorFitReach * Settings.FloorTolerance * voted.Height;
        int support = 0;
        for (int iteration = 0; iteration < Settings.FloorIterations; iteration++)
        {
            fit.Clear(3);
            fit.AddResidual(Settings.FloorPitchWeight * voted.Height * voted.Height, plane[2], [0, 0, 1]);
            fit.AddResidual(voted.Height * voted.Height, plane[1] - voted.Roll, [0, 1, 0]);
            support = 0;
            foreach (Vector3d point in below)
            {
                double miss = plane[0] + plane[1] * point.X + plane[2] * point.Y - point.Z;
                double nearness = 1 - miss * miss / (reach * reach);
                if (nearness > 0)
                {
                    fit.AddResidual(nearness * nearness, miss, [1, point.X, point.Y]);
                    support++;
                }
            }

            if (support < Settings.FewestFloorPoints || !fit.Solve(step))
            {
                return null;
            }

            NormalEquations.AddScaled(plane, 1, step);
        }

        return new(plane[0] / Math.Sqrt(1 + plane[1] * plane[1] + plane[2] * plane[2]), support);
    }

    private readonly record struct Plane(double Height, double Roll, double Score);
}
