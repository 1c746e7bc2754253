using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Robot;

/// <summary>A floor: how far below the camera it is, in the map's unit, and how many points lie on it.</summary>
internal readonly record struct Floor(double Height, int Support);

/// <summary>
/// Finds the floor among a keyframe's points: the plane along the direction of travel with many points on it and few beneath.
/// </summary>
internal sealed class FloorFinder(int maxPoints)
{
    private const int Bins = 256, FewestPoints = 12;

    /// <summary>
    /// The share of the height by which a point may miss the floor, and the widest angle by which the camera may roll unknown.
    /// </summary>
    private const double Tolerance = 0.03, LargestRoll = 0.16, RollStep = 0.02;

    /// <summary>The sine of the least angle below the horizon at which a point's height is still well known.</summary>
    private const double LeastDip = 0.08;

    private readonly List<Vector3d> below = new(maxPoints);
    private readonly NormalEquations fit = new(3);

    /// <param name="points">As the keyframe sees them.</param>
    /// <param name="camera">The keyframe's camera.</param>
    /// <param name="down">Roughly down, in the camera's axes.</param>
    /// <param name="travel">The direction of travel, which is parallel to the floor.</param>
    public Floor? Find(List<SeenPoint> points, Pinhole camera, Vector3d down, Vector3d travel)
    {
        if (!(Math.Abs(travel.Normalized().Dot(down)) < 0.8))
        {
            return null;
        }

        Vector3d ahead = travel.Normalized(), side = down.Cross(ahead).Normalized();
        down = ahead.Cross(side);
        below.Clear();
        double typical = 0;
        foreach (SeenPoint point in points)
        {
            Vector3d position = 1 / point.InverseDepth * camera.Ray(point.X, point.Y);
            if (position.Dot(down) > LeastDip * position.Length)
            {
                below.Add(new(position.Dot(side), position.Dot(ahead), position.Dot(down)));
                typical += point.InverseDepth;
            }
        }

        (double Score, double Height, double Roll) best = default;
        for (double roll = -LargestRoll; roll <= LargestRoll && below.Count >= FewestPoints; roll += RollStep)
        {
            (double score, double height) = BestHeight(roll, unit: below.Count / typical);
            best = score > best.Score ? (score, height, roll) : best;
        }

        return best.Score < FewestPoints ? null : Refine(best.Height, best.Roll);
    }

    /// <summary>Votes over the logarithm of the height.</summary>
    private (double Score, double Height) BestHeight(double roll, double unit)
    {
        Span<int> votes = stackalloc int[Bins];
        votes.Clear();
        foreach (Vector3d point in below)
        {
            float height = (float)((point.Z - roll * point.X) / unit);
            if (height > 0)
            {
                votes[Math.Clamp((int)(MathF.Log(height) / Tolerance + 0.75 * Bins), 0, Bins - 1)]++;
            }
        }

        (double Score, double Height) best = default;
        for (int bin = Bins - 5, beneath = 0; bin > 0; bin--)
        {
            beneath += votes[bin + 4];
            double score = votes[bin] + votes[bin + 1] - 0.5 * beneath;
            best = score > best.Score ? (score, unit * Math.Exp((bin + 1 - 0.75 * Bins) * Tolerance)) : best;
        }

        return best;
    }

    /// <summary>Fits <c>z = height + roll·x + pitch·y</c>, with the pitch held near that of the travel.</summary>
    private Floor? Refine(double height, double roll)
    {
        Span<double> plane = [height, roll, 0], step = stackalloc double[3];
        int support = 0;
        for (int iteration = 0; iteration < 4; iteration++)
        {
            fit.Clear(3);
            fit.AddResidual(10 * height * height, plane[2], [0, 0, 1]);
            fit.AddResidual(height * height, plane[1] - roll, [0, 1, 0]);
            support = 0;
            foreach (Vector3d point in below)
            {
                double miss = plane[0] + plane[1] * point.X + plane[2] * point.Y - point.Z;
                double nearness = 1 - Math.Pow(miss / (1.5 * Tolerance * height), 2);
                if (nearness > 0)
                {
                    fit.AddResidual(nearness * nearness, miss, [1, point.X, point.Y]);
                    support++;
                }
            }

            if (support < FewestPoints || !fit.Solve(step))
            {
                return null;
            }

            NormalEquations.AddScaled(plane, 1, step);
        }

        return new(plane[0] / Math.Sqrt(1 + plane[1] * plane[1] + plane[2] * plane[2]), support);
    }
}
