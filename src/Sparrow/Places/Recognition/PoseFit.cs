using System.Numerics;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>A view's pose at a place, fitted to matches by their reprojection errors. Lengths are in the place's unit.</summary>
/// <param name="PlaceFromView">The pose.</param>
/// <param name="Covariance">In the view's axes.</param>
/// <param name="Inliers">The matches that agree with it.</param>
internal sealed record PoseFit(Pose PlaceFromView, Covariance Covariance, List<Match> Inliers)
{
    /// <summary>
    /// In deviations: the width of Cauchy's kernel at each step. It begins wide, since the right matches are all off by the guess's error.
    /// </summary>
    private static readonly double[] KernelWidths = [16, 8, 4, 2, 2, 2];

    /// <returns>Null if too few matches agree.</returns>
    public static PoseFit? Of(Appearance place, Appearance view, List<Match> matches, Pose guess, RecognitionSettings settings)
    {
        NormalEquations equations = new(6);
        Span<double> step = stackalloc double[6];
        Pose placeFromView = guess;
        List<Match> inliers = [];
        foreach (double width in KernelWidths)
        {
            equations.Clear(6);
            inliers.Clear();
            Pose viewFromPlace = placeFromView.Inverse();
            foreach (Match match in matches)
            {
                if (Projection.Of(place, match.InPlace, viewFromPlace, view.Camera, settings) is { } expected
                    && Add(equations, expected, view.Features[match.InView].Corner.Pixel, width) < settings.PixelGate)
                {
                    inliers.Add(match);
                }
            }

            if (matches.Count < settings.FewestInliers || !equations.Solve(step))
            {
                return null;
            }

            placeFromView *= Pose.Exp(Twist.From(step));
        }

        return inliers.Count < settings.FewestInliers ? null : new(placeFromView, CovarianceOf(equations, place, settings), inliers);
    }

    /// <summary>The place's units in one of the view, from the depths that both have for the same things; null with too few.</summary>
    public double? Scale(Appearance place, Appearance view, int fewest)
    {
        Pose viewFromPlace = PlaceFromView.Inverse();
        float[] ratios =
        [
            .. Inliers
                .Where(match => view.Features[match.InView].HasDepth)
                .Select(match => (float)(view.Features[match.InView].InverseDepth * (viewFromPlace * place.Position(match.InPlace)).Z))
                .Where(ratio => ratio > 0),
        ];
        return ratios.Length < fewest ? null : Statistics.Median(ratios);
    }

    /// <summary>Adds a match as two independent residuals: that in x, and what is left of that in y once it is known.</summary>
    /// <returns>Its χ².</returns>
    private static double Add(NormalEquations equations, in Projection expected, Vector2 seen, double kernelWidth)
    {
        double x = expected.X - seen.X;
        double y = expected.Y - seen.Y;
        PixelCovariance noise = expected.Noise;
        double chiSquare = noise.ChiSquare(x, y);
        double weight = 1 / (1 + chiSquare / (kernelWidth * kernelWidth));
        double slope = noise.Xy / noise.Xx;

        Span<double> jacobian = stackalloc double[6];
        expected.XByPose.CopyTo(jacobian);
        equations.AddResidual(weight / noise.Xx, x, jacobian);
        (expected.YByPose + -slope * expected.XByPose).CopyTo(jacobian);
        equations.AddResidual(weight / (noise.Yy - slope * noise.Xy), y - slope * x, jacobian);
        return chiSquare;
    }

    private static Covariance CovarianceOf(NormalEquations solved, Appearance place, RecognitionSettings settings)
    {
        double error = settings.SightingError;
        Covariance covariance = Covariances.Isotropic(error / place.TypicalInverseDepth, error);
        Span<double> column = stackalloc double[6];
        for (int axis = 0; axis < 6; axis++)
        {
            Twist.Axis(axis).CopyTo(column);
            solved.Substitute(column);
            NormalEquations.AddScaled(((Span<double>)covariance).Slice(6 * axis, 6), settings.MatchesPerSample, column);
        }

        return covariance;
    }
}
