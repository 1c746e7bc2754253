namespace Sparrow.Cameras;

// Like a pinhole, each of these has a slope of 1 on the axis, so that the sensor's focal lengths are the pixels per radian there.

/// <summary>The unified model of Mei and Rives. Its files give generalised focal lengths, which are 1 + ξ times the true ones.</summary>
/// <param name="Xi">How far the centre of projection lies behind that of the unit sphere.</param>
/// <param name="Distortion">What then bends the projected point.</param>
internal sealed record UnifiedLens(double Xi, Lens Distortion) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double depth = 1 + Xi * Math.Sqrt(x * x + y * y + 1);
        (double X, double Y) bent = Distortion.Distort(x / depth, y / depth);
        return ((1 + Xi) * bent.X, (1 + Xi) * bent.Y);
    }
}

/// <summary>The extended unified model of Khomutenko, Garcia and Martinet. With β = 1 it is the unified model in its α form.</summary>
internal sealed record ExtendedUnifiedLens(double Alpha, double Beta) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double depth = Alpha * Math.Sqrt(Beta * (x * x + y * y) + 1) + 1 - Alpha;
        return (x / depth, y / depth);
    }
}

/// <summary>
/// Scaramuzza's model: the image point (x, y) at a radius r sees the ray (x, y, 1 + a₁r + a₂r² + a₃r³ + a₄r⁴).
/// With a₂ alone it is Fitzgibbon's division model.
/// </summary>
internal sealed record PolynomialLens(double A1, double A2, double A3, double A4) : Lens
{
    /// <summary>A handful of steps do, except near a fold of the model.</summary>
    private const int NewtonIterations = 40;

    /// <summary>In focal lengths: a little above rounding.</summary>
    private const double NewtonTolerance = 1e-12;

    /// <summary>Newton's method on the radius, from that of an equidistant lens. NaN if no point sees the ray.</summary>
    internal override (double X, double Y) Distort(double x, double y)
    {
        double slope = Radius(x, y);
        double r = Math.Atan(slope);
        for (int iteration = 0; iteration < NewtonIterations; iteration++)
        {
            double depth = 1 + r * (A1 + r * (A2 + r * (A3 + r * A4)));
            double depthByRadius = A1 + r * (2 * A2 + r * (3 * A3 + r * 4 * A4));
            double step = (slope * depth - r) / (1 - slope * depthByRadius);
            r += step;
            if (Math.Abs(step) < NewtonTolerance)
            {
                return (r / slope * x, r / slope * y);
            }
        }

        return (double.NaN, double.NaN);
    }
}

/// <summary>COLMAP's thin-prism fisheye: an equidistant lens, plus tangential and prism terms in the angle from the axis.</summary>
internal sealed record ThinPrismFisheyeLens(EquidistantLens Radial, double P1, double P2, double Sx, double Sy) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double r = Radius(x, y);
        double theta = Math.Atan(r);
        double u = theta / r * x;
        double v = theta / r * y;
        double t2 = theta * theta;
        (double X, double Y) bent = Radial.Distort(x, y);
        return (bent.X + 2 * P1 * u * v + P2 * (t2 + 2 * u * u) + Sx * t2, bent.Y + 2 * P2 * u * v + P1 * (t2 + 2 * v * v) + Sy * t2);
    }
}
