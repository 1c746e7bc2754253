namespace Sparrow.Cameras;

/// <summary>How a lens bends the rays of a pinhole camera.</summary>
public abstract record Lens
{
    /// <summary>In focal lengths: far below a pixel, yet safe to divide by.</summary>
    private const double SmallestRadius = 1e-9;

    private protected Lens()
    {
    }

    /// <summary>Where the ray (x, y, 1) lands, in units of the focal length from the principal point.</summary>
    internal abstract (double X, double Y) Distort(double x, double y);

    /// <summary>
    /// The change of the ray (x, y, 1) that would land it on the goal if the lens were linear there. The Jacobian is numerical,
    /// so that it serves every model.
    /// </summary>
    internal (double X, double Y) NewtonStep(double x, double y, double goalX, double goalY, double differenceStep)
    {
        (double X, double Y) here = Distort(x, y);
        (double X, double Y) right = Distort(x + differenceStep, y);
        (double X, double Y) below = Distort(x, y + differenceStep);
        double xByX = right.X - here.X;
        double xByY = below.X - here.X;
        double yByX = right.Y - here.Y;
        double yByY = below.Y - here.Y;
        double missX = goalX - here.X;
        double missY = goalY - here.Y;
        double scale = differenceStep / (xByX * yByY - xByY * yByX);
        return (scale * (yByY * missX - xByY * missY), scale * (xByX * missY - yByX * missX));
    }

    /// <summary>A ray's distance from the axis, kept off zero so that it can divide.</summary>
    private protected static double Radius(double x, double y) => Math.Max(Math.Sqrt(x * x + y * y), SmallestRadius);
}

/// <summary>No distortion.</summary>
public sealed record PinholeLens : Lens
{
    internal override (double X, double Y) Distort(double x, double y) => (x, y);
}

/// <summary>ROS's <c>plumb_bob</c> and <c>rational_polynomial</c>, with the coefficients in OpenCV's order.</summary>
public sealed record RadialTangentialLens(
    double K1, double K2, double P1, double P2, double K3 = 0, double K4 = 0, double K5 = 0, double K6 = 0) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double r2 = x * x + y * y;
        double radial = (1 + r2 * (K1 + r2 * (K2 + r2 * K3))) / (1 + r2 * (K4 + r2 * (K5 + r2 * K6)));
        double bentX = x * radial + 2 * P1 * x * y + P2 * (r2 + 2 * x * x);
        double bentY = y * radial + 2 * P2 * x * y + P1 * (r2 + 2 * y * y);
        return (bentX, bentY);
    }
}

/// <summary>The field-of-view model of Devernay and Faugeras.</summary>
public sealed record FovLens(double Omega) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double r = Radius(x, y);
        double scale = Omega == 0 ? 1 : Math.Atan(2 * r * Math.Tan(Omega / 2)) / (Omega * r);
        return (scale * x, scale * y);
    }
}

/// <summary>The equidistant model of Kannala and Brandt, which OpenCV calls fisheye.</summary>
public sealed record EquidistantLens(double K1, double K2, double K3, double K4) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double r = Radius(x, y);
        double theta = Math.Atan(r);
        double t2 = theta * theta;
        double scale = theta * (1 + t2 * (K1 + t2 * (K2 + t2 * (K3 + t2 * K4)))) / r;
        return (scale * x, scale * y);
    }
}

/// <summary>The double sphere model of Usenko, Demmel and Cremers.</summary>
public sealed record DoubleSphereLens(double Xi, double Alpha) : Lens
{
    internal override (double X, double Y) Distort(double x, double y)
    {
        double r2 = x * x + y * y;
        double s = Xi * Math.Sqrt(r2 + 1) + 1;
        double scale = 1 / (Alpha * Math.Sqrt(r2 + s * s) + (1 - Alpha) * s);
        return (scale * x, scale * y);
    }
}
