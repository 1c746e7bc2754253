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

    /// <summary>In units of the noise: keeps the logarithm of a perfect fit finite.</summary>
    private const double LeastError = 1e-3;

    /// <summary>A corner's depth in a view over that in the first. A wrong hypothesis can put it behind the camera.</summary>
    private const double LeastDepthRatio = 0.05;

    private readonly StartSettings settings;
    private readonly CornerViews corners;
    private readonly Vector3d[][] views;
    private readonly double noise;
    private readonly NormalEquations system;

    /// <summary>For each corner: how its depth couples to the poses, then its own gradient, all over its Hessian.</summary>
    private readonly double[][] eliminated;

    /// <summary>For each corner: its largest error in any view, in units of the noise.</summary>
    private readonly float[] errors;

    /// <summary>Of Cauchy's kernel, in units of the noise. It follows the median error, so that a minority cannot bend the fit.</summary>
    private double kernelWidth = 1;

    /// <param name="corners">Their tracks.</param>
    /// <param name="guesses">For each view after the first, its pose from the first.</param>
    /// <param name="noise">The error of a good track, as an angle.</param>
    /// <param name="faults">Counts failed solves.</param>
    /// <param name="settings">The iterations, and the limits of an inlier.</param>
    public CornerAdjustment(CornerViews corners, Pose[] guesses, double noise, FaultLog faults, StartSettings settings)
    {
        this.settings = settings;
        this.corners = corners;
        views = corners.Rays;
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

    /// <summary>The weighted mean of Cauchy's loss, at the width of the noise.</summary>
    public double Cost { get; private set; }

    /// <summary>The inverse depth along the first ray that brings it nearest to the second.</summary>
    public static double Triangulate(Pose secondFromFirst, Vector3d first, Vector3d second)
    {
        Vector3d perDepth = second.Cross(secondFromFirst.Translation);
        return -second.Cross(secondFromFirst.Rotation * first).Dot(perDepth) / (perDepth.Dot(perDepth) + LeastSquaredParallax);
    }

    /// <summary>The geometric mean of this one's errors over another's, on the corners that fit both. It is 1 if those are few.</summary>
    public double ErrorRatioTo(CornerAdjustment other)
    {
        double LogRatio(int corner) => Math.Log((errors[corner] + LeastError) / (other.errors[corner] + LeastError));

        int[] shared = [.. corners.All.Where(corner => IsInlier[corner] && other.IsInlier[corner])];
        double sum = shared.Sum(corner => corners.Weights[corner] * LogRatio(corner));
        return shared.Length < settings.FewestCorners ? 1 : Math.Exp(sum / corners.WeightOf(shared));
    }

    /// <summary>False for a corner whose patch can slide along its epipolar line.</summary>
    public bool HasDepth(int corner)
    {
        Vector3d travel = Poses[^1].Translation;
        Vector3d alongLine = travel - travel.Z * views[^1][corner];
        return corners.Shapes[corner].Along(alongLine.X, alongLine.Y) >= settings.LeastShapeForDepth;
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

        kernelWidth = Math.Clamp(Statistics.Median([.. errors]), settings.LeastKernelWidth, 1);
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
            (Residual first, Residual second) = ResidualsOf(corner, view);
            double square = (first.Error * first.Error + second.Error * second.Error) / (noise * noise);
            double weight = corners.Weights[corner] / (1 + square / (kernelWidth * kernelWidth));
            double cappedSquare = Math.Min(square, settings.SaturatedCornerError * settings.SaturatedCornerError);
            Cost += corners.Weights[corner] * Math.Log(1 + cappedSquare) / (Poses.Length * InverseDepths.Length);
            worstSquare = Math.Max(worstSquare, square);
            hessian += AddError(view, weight, first, row);
            hessian += AddError(view, weight, second, row);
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

    /// <summary>A corner's reprojection error in a view after the first, times its <see cref="CornerShape"/>.</summary>
    private (Residual First, Residual Second) ResidualsOf(int corner, int view)
    {
        Vector3d t = Poses[view].Translation;
        Vector3d q = Poses[view].Rotation * views[0][corner] + InverseDepths[corner] * t;
        Vector3d seen = views[view + 1][corner];
        double z = Math.Max(q.Z, LeastDepthRatio);
        double u = q.X / z;
        double v = q.Y / z;
        double rho = InverseDepths[corner] / z;
        Residual inU = new(u - seen.X, new(new(rho, 0, -rho * u), new(-u * v, 1 + u * u, -v)), (t.X - u * t.Z) / z);
        Residual inV = new(v - seen.Y, new(new(0, rho, -rho * v), new(-1 - v * v, u * v, u)), (t.Y - v * t.Z) / z);
        CornerShape shape = corners.Shapes[corner];
        return (Residual.Mix(shape.Xx, inU, shape.Xy, inV), Residual.Mix(shape.Xy, inU, shape.Yy, inV));
    }

    /// <returns>What the error adds to its depth's Hessian.</returns>
    private double AddError(int view, double weight, in Residual residual, Span<double> row)
    {
        Span<double> byPose = stackalloc double[6];
        residual.ByPose.CopyTo(byPose);
        system.AddResidual(weight, residual.Error, byPose, 6 * view);
        NormalEquations.AddScaled(row[(6 * view)..], weight * residual.ByDepth, byPose);
        row[^1] += weight * residual.ByDepth * residual.Error;
        return weight * residual.ByDepth * residual.ByDepth;
    }

    /// <summary>An error along one direction of the image, and its derivatives by the view's pose and the inverse depth.</summary>
    private readonly record struct Residual(double Error, Twist ByPose, double ByDepth)
    {
        public static Residual Mix(double a, in Residual first, double b, in Residual second) =>
            new(a * first.Error + b * second.Error, a * first.ByPose + b * second.ByPose, a * first.ByDepth + b * second.ByDepth);
    }
}
