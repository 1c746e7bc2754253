using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Starting;

/// <summary>
/// A small bundle adjustment of corner tracks over a few views, the first of which is fixed. It refines one hypothesis of
/// the motion and scores it: views in between tell apart motions that the two outer ones cannot.
/// </summary>
internal sealed class CornerAdjustment
{
    private const int Iterations = 12;
    private readonly Vector3d[][] views;
    private readonly double noise;

    /// <param name="views">For each view, the ray of each corner.</param>
    /// <param name="guesses">For each view after the first, its pose from the first.</param>
    /// <param name="noise">The error of a good track, as an angle.</param>
    public CornerAdjustment(Vector3d[][] views, Pose[] guesses, double noise)
    {
        (this.views, Poses, this.noise) = (views, guesses, noise);
        InverseDepths = [.. views[0].Zip(views[^1], (first, last) => Math.Max(Triangulate(guesses[^1], first, last), 0))];
        Fits = new bool[InverseDepths.Length];
        Refine();
    }

    public Pose[] Poses { get; }

    public double[] InverseDepths { get; }

    public bool[] Fits { get; }

    /// <summary>The mean of Cauchy's loss.</summary>
    public double Cost { get; private set; }

    /// <summary>The inverse depth along the first ray that brings it nearest to the second.</summary>
    public static double Triangulate(Pose secondFromFirst, Vector3d first, Vector3d second)
    {
        Vector3d perDepth = second.Cross(secondFromFirst.Translation);
        return -second.Cross(secondFromFirst.Rotation * first).Dot(perDepth) / (perDepth.Dot(perDepth) + 1e-12);
    }

    private void Refine()
    {
        int size = 6 * Poses.Length, stride = size + 1;
        NormalEquations system = new(size);
        double[] rows = new double[InverseDepths.Length * stride], step = new double[size];
        for (int iteration = 0; iteration <= Iterations; iteration++)
        {
            double before = Cost;
            Cost = 0;
            system.Clear(size);
            for (int corner = 0; corner < InverseDepths.Length; corner++)
            {
                AddCorner(corner, system, rows.AsSpan(corner * stride, stride));
            }

            if (iteration == Iterations || Math.Abs(before - Cost) < 0.003 * Cost || !system.Solve(step, damping: 1e-5))
            {
                return;
            }

            for (int view = 0; view < Poses.Length; view++)
            {
                Poses[view] = Pose.Exp(Twist.From(step.AsSpan(6 * view))) * Poses[view];
            }

            for (int corner = 0; corner < InverseDepths.Length; corner++)
            {
                InverseDepths[corner] = Math.Max(
                    InverseDepths[corner] - rows[corner * stride + size] - NormalEquations.Dot(step, rows.AsSpan(corner * stride)), 0);
            }
        }
    }

    /// <summary>Adds a corner with its depth eliminated. The row receives its couplings and its gradient, over its Hessian.</summary>
    private void AddCorner(int corner, NormalEquations system, Span<double> row)
    {
        double depth = InverseDepths[corner], hessian = 1e-9, worst = 0;
        row.Clear();
        for (int view = 0; view < Poses.Length; view++)
        {
            Vector3d t = Poses[view].Translation, q = Poses[view].Rotation * views[0][corner] + depth * t;
            double z = Math.Max(q.Z, 0.05), u = q.X / z, v = q.Y / z, rho = depth / z, du = u - views[view + 1][corner].X;
            double dv = v - views[view + 1][corner].Y;
            double square = (du * du + dv * dv) / (noise * noise), weight = 1 / (1 + square);
            Cost = Cost + Math.Log(1 + Math.Min(square, 100)) / (Poses.Length * InverseDepths.Length);
            worst = Math.Max(worst, square);
            AddAxis(view, weight, du, [rho, 0, -rho * u, -u * v, 1 + u * u, -v], (t.X - u * t.Z) / z, row);
            AddAxis(view, weight, dv, [0, rho, -rho * v, -1 - v * v, u * v, u], (t.Y - v * t.Z) / z, row);
        }

        Fits[corner] = worst < 9;

        // A corner that is held at infinity has no freedom to absorb anything.
        double inverse = depth == 0 && row[^1] > 0 ? 0 : 1 / hessian;
        system.AddResidual(-inverse, row[^1], row[..^1]);
        foreach (ref double element in row)
        {
            element *= inverse;
        }

        void AddAxis(int view, double weight, double residual, ReadOnlySpan<double> byPose, double byDepth, Span<double> couplings)
        {
            system.AddResidual(weight, residual, byPose, 6 * view);
            NormalEquations.AddScaled(couplings[(6 * view)..], weight * byDepth, byPose);
            couplings[^1] += weight * byDepth * residual;
            hessian += weight * byDepth * byDepth;
        }
    }
}
