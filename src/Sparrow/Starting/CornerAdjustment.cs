using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Starting;

/// <summary>
/// A small bundle adjustment of corner tracks over a few views, the first of which is fixed. It refines one hypothesis of
/// the motion and scores it.
/// </summary>
internal sealed class CornerAdjustment
{
    /// <summary>Keeps a corner on the epipole, whose depth nothing observes, from dividing by zero.</summary>
    private const double LeastHessian = 1e-9, LeastSquaredParallax = 1e-12;

    /// <summary>A corner's depth in a view over that in the first. A wrong hypothesis can put it behind the camera.</summary>
    private const double LeastDepthRatio = 0.05;

    private readonly StartSettings settings;
    private readonly Vector3d[][] views;
    private readonly double noise;
    private readonly NormalEquations system;

    /// <summary>For each corner: how its depth couples to the poses, then its own gradient, all over its Hessian.</summary>
    private readonly double[][] eliminated;

    /// <summary>For each corner: its largest error in any view, in units of the noise.</summary>
    private readonly float[] errors;

    /// <param name="views">For each view, the ray of each corner.</param>
    /// <param name="guesses">For each view after the first, its pose from the first.</param>
    /// <param name="noise">The error of a good track, as an angle.</param>
    /// <param name="faults">Counts failed solves.</param>
    /// <param name="settings">The iterations, and the limits of an inlier.</param>
    public CornerAdjustment(Vector3d[][] views, Pose[] guesses, double noise, FaultLog faults, StartSettings settings)
    {
        this.settings = settings;
        this.views = views;
        this.noise = noise;
        Poses = guesses;
        InverseDepths = [.. views[0].Zip(views[^1], (first, last) => Math.Max(Triangulate(guesses[^1], first, last), 0))];
        IsInlier = new bool[InverseDepths.Length];
        errors = new float[InverseDepths.Length];
        system = new(6 * Poses.Length, faults, "the start's corners");
        eliminated = [.. InverseDepths.Select(_ => new double[system.Size + 1])];
        Optimize();
    }

    public Pose[] Poses { get; }

    public double[] InverseDepths { get; }

    public bool[] IsInlier { get; }

    /// <summary>The mean of Cauchy's loss.</summary>
    public double Cost { get; private set; }

    /// <summary>In units of the noise: how well it fits some of the corners.</summary>
    public double MedianError(int[] corners) => Statistics.Median([.. corners.Select(corner => errors[corner])]);

    /// <summary>The inverse depth along the first ray that brings it nearest to the second.</summary>
    public static double Triangulate(Pose secondFromFirst, Vector3d first, Vector3d second)
    {
        Vector3d perDepth = second.Cross(secondFromFirst.Translation);
        return -second.Cross(secondFromFirst.Rotation * first).Dot(perDepth) / (perDepth.Dot(perDepth) + LeastSquaredParallax);
    }

    private void Optimize()
    {
        double[] step = new double[system.Size];
        double previousCost = 0;
        Linearize();
        for (int iteration = 0; iteration < settings.AdjustmentIterations; iteration++)
        {
            bool hasConverged = Math.Abs(previousCost - Cost) < settings.AdjustmentConverged * Cost;
            if (hasConverged || !system.Solve(step, settings.AdjustmentDamping))
            {
                return;
            }

            Apply(step);
            previousCost = Cost;
            Linearize();
        }
    }

    private void Linearize()
    {
        Cost = 0;
        system.Clear(system.Size);
        for (int corner = 0; corner < InverseDepths.Length; corner++)
        {
            AddCorner(corner);
        }
    }

    private void Apply(double[] step)
    {
        for (int view = 0; view < Poses.Length; view++)
        {
            Poses[view] = Pose.Exp(Twist.From(step.AsSpan(6 * view))) * Poses[view];
        }

        for (int corner = 0; corner < InverseDepths.Length; corner++)
        {
            double[] row = eliminated[corner];
            InverseDepths[corner] = Math.Max(InverseDepths[corner] - row[^1] - NormalEquations.Dot(step, row), 0);
        }
    }

    /// <summary>Adds a corner's reprojection errors, and eliminates its depth.</summary>
    private void AddCorner(int corner)
    {
        double[] row = eliminated[corner];
        double inverseDepth = InverseDepths[corner];
        double hessian = LeastHessian;
        double worstSquare = 0;
        Array.Clear(row);
        for (int view = 0; view < Poses.Length; view++)
        {
            Vector3d t = Poses[view].Translation;
            Vector3d q = Poses[view].Rotation * views[0][corner] + inverseDepth * t;
            double z = Math.Max(q.Z, LeastDepthRatio);
            double u = q.X / z;
            double v = q.Y / z;
            double rho = inverseDepth / z;
            double errorU = u - views[view + 1][corner].X;
            double errorV = v - views[view + 1][corner].Y;
            double square = (errorU * errorU + errorV * errorV) / (noise * noise);
            double weight = 1 / (1 + square);
            double cappedSquare = Math.Min(square, settings.SaturatedCornerError * settings.SaturatedCornerError);
            Cost += Math.Log(1 + cappedSquare) / (Poses.Length * InverseDepths.Length);
            worstSquare = Math.Max(worstSquare, square);
            hessian += AddError(view, weight, errorU, [rho, 0, -rho * u, -u * v, 1 + u * u, -v], (t.X - u * t.Z) / z, row);
            hessian += AddError(view, weight, errorV, [0, rho, -rho * v, -1 - v * v, u * v, u], (t.Y - v * t.Z) / z, row);
        }

        errors[corner] = (float)Math.Sqrt(worstSquare);
        IsInlier[corner] = worstSquare < settings.LargestCornerError * settings.LargestCornerError;

        // A corner that is held at infinity has no freedom to absorb anything.
        double inverseHessian = inverseDepth == 0 && row[^1] > 0 ? 0 : 1 / hessian;
        system.AddResidual(-inverseHessian, row[^1], row.AsSpan(..^1));
        foreach (ref double element in row.AsSpan())
        {
            element *= inverseHessian;
        }
    }

    /// <returns>What the error adds to its depth's Hessian.</returns>
    private double AddError(int view, double weight, double error, ReadOnlySpan<double> byPose, double byDepth, Span<double> row)
    {
        system.AddResidual(weight, error, byPose, 6 * view);
        NormalEquations.AddScaled(row[(6 * view)..], weight * byDepth, byPose);
        row[^1] += weight * byDepth * error;
        return weight * byDepth * byDepth;
    }
}
