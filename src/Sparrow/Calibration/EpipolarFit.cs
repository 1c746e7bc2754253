using MathNet.Numerics.LinearAlgebra;
using Sparrow.Geometry;

namespace Sparrow.Calibration;

/// <summary>A pixel's ray, of any length, and how it changes with the pixel's column and row.</summary>
internal readonly record struct PixelRay(Vector3d Ray, Vector3d ByColumn, Vector3d ByRow);

/// <summary>One corner's rays in two views.</summary>
internal readonly record struct RayPair(PixelRay First, PixelRay Second);

/// <summary>The motion between two views that best explains their matches under one lens, and how well it does.</summary>
/// <param name="Motion">The second view from the first, with a translation of length 1.</param>
/// <param name="Cost">The mean Cauchy loss of the matches' Sampson distances.</param>
/// <param name="MedianError">The median of those distances, in pixels.</param>
internal sealed record EpipolarFit(Pose Motion, double Cost, double MedianError)
{
    /// <summary>Three for the rotation, and two for the translation's direction.</summary>
    private const int Unknowns = 5;

    /// <summary>A share of the normal equations' trace. It holds the translation still where a pure turn leaves it open.</summary>
    private const double Damping = 1e-8;

    /// <summary>The best from any guesses, and from a step along each axis. The Cauchy scale halves down to the noise.</summary>
    public static EpipolarFit Find(RayPair[] matches, LensCheckSettings settings, params Pose[] guesses)
    {
        EpipolarFit From(Pose motion)
        {
            for (int left = settings.ColdSteps - settings.WarmSteps; left > 0; left--)
            {
                motion = Step(matches, motion, Math.ScaleB(settings.Noise, left));
            }

            return Refine(matches, motion, settings);
        }

        IEnumerable<Pose> blind = Enumerable.Range(0, 3).Select(axis => new Pose(Rotation.Identity, Vector3d.Axis(axis)));
        IEnumerable<EpipolarFit> refined = guesses.Select(guess => Refine(matches, guess, settings));
        return blind.Concat(guesses).Select(From).Concat(refined).MinBy(fit => fit.Cost)!;
    }

    public static EpipolarFit Refine(RayPair[] matches, Pose motion, LensCheckSettings settings)
    {
        for (int step = 0; step < settings.WarmSteps; step++)
        {
            motion = Step(matches, motion, settings.Noise);
        }

        double[] errors = new double[matches.Length];
        double cost = 0;
        for (int index = 0; index < errors.Length; index++)
        {
            errors[index] = Math.Abs(Sampson(matches[index], motion).Distance);
            cost += Math.Log(1 + errors[index] * errors[index] / (settings.Noise * settings.Noise));
        }

        Array.Sort(errors);
        return new(motion, double.IsNaN(cost) ? double.PositiveInfinity : cost / errors.Length, errors[errors.Length / 2]);
    }

    /// <summary>One reweighted Gauss-Newton step.</summary>
    private static Pose Step(RayPair[] matches, Pose motion, double scale)
    {
        Vector3d direction = motion.Translation;
        Vector3d across = direction.Cross(Vector3d.Axis(Math.Abs(direction.X) < Math.Abs(direction.Y) ? 0 : 1)).Normalized();
        Vector3d up = direction.Cross(across);
        double[] hessian = new double[Unknowns * Unknowns];
        double[] gradient = new double[Unknowns];
        foreach (RayPair match in matches)
        {
            (double distance, Vector3d byTurn, Vector3d byStep) = Sampson(match, motion);
            ReadOnlySpan<double> jacobian = [byTurn.X, byTurn.Y, byTurn.Z, byStep.Dot(across), byStep.Dot(up)];
            double weight = 1 / (1 + distance * distance / (scale * scale));
            for (int row = 0; row < Unknowns; row++)
            {
                gradient[row] += weight * jacobian[row] * distance;
                for (int column = 0; column < Unknowns; column++)
                {
                    hessian[row * Unknowns + column] += weight * jacobian[row] * jacobian[column];
                }
            }
        }

        Matrix<double> normal = CreateMatrix.Dense(Unknowns, Unknowns, hessian);
        normal.SetDiagonal(normal.Diagonal() + Damping * normal.Trace());
        Vector<double> change = -normal.LU().Solve(CreateVector.Dense(gradient));
        Rotation turn = Rotation.Exp(new(change[0], change[1], change[2]));
        return new(turn * motion.Rotation, (direction + change[3] * across + change[4] * up).Normalized());
    }

    /// <summary>
    /// The epipolar constraint, second · (t × R first), over its slope along the four pixel coordinates: the distance in pixels to
    /// the nearest match that fulfils it. The derivatives by the motion hold that slope fixed.
    /// </summary>
    private static (double Distance, Vector3d ByTurn, Vector3d ByStep) Sampson(RayPair match, Pose motion)
    {
        (PixelRay first, PixelRay second) = match;
        Vector3d turned = motion.Rotation * first.Ray;
        Vector3d secondPlane = motion.Translation.Cross(turned);
        Vector3d turnedPlane = second.Ray.Cross(motion.Translation);
        Vector3d firstPlane = motion.Rotation.Inverse() * turnedPlane;
        double inverseSlope = 1 / Math.Sqrt(SquaredSlope(first, firstPlane) + SquaredSlope(second, secondPlane));
        return (
            Distance: inverseSlope * second.Ray.Dot(secondPlane),
            ByTurn: inverseSlope * turned.Cross(turnedPlane),
            ByStep: inverseSlope * turned.Cross(second.Ray));
    }

    private static double SquaredSlope(PixelRay pixel, Vector3d plane)
    {
        double byColumn = pixel.ByColumn.Dot(plane);
        double byRow = pixel.ByRow.Dot(plane);
        return byColumn * byColumn + byRow * byRow;
    }
}
