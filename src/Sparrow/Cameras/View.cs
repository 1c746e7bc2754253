namespace Sparrow.Cameras;

/// <summary>A rectangle of rays (x, y, 1): the part of the world that a pinhole camera shows.</summary>
internal readonly record struct View(double Left, double Top, double Right, double Bottom)
{
    // A pinhole image of a fisheye's whole view would spend nearly all its pixels on the rim, and at 180° there is none.
    private static readonly double CropLimit = double.TanPi(60.0 / 180), FullLimit = double.TanPi(75.0 / 180);

    private const int SamplesPerEdge = 64;

    /// <summary>The largest view, up to 120° wide and high, whose rays all hit the sensor.</summary>
    public static View Inside(DistortedCamera camera)
    {
        (double x, double y) = MiddleRay(camera);
        View point = new(x, y, x, y), limit = Square(CropLimit);

        // As far as each edge could go alone; then all together, for the corners' sake; then what is left to each.
        View cross = new(
            point.GrownTo(point with { Left = limit.Left }, camera).Left,
            point.GrownTo(point with { Top = limit.Top }, camera).Top,
            point.GrownTo(point with { Right = limit.Right }, camera).Right,
            point.GrownTo(point with { Bottom = limit.Bottom }, camera).Bottom);

        // An edge that ended hard against a corner would hold up its neighbours, so each gets a little room first.
        View view = point.Towards(point.GrownTo(cross, camera), 0.999);
        view = view.GrownTo(view with { Left = cross.Left }, camera);
        view = view.GrownTo(view with { Right = cross.Right }, camera);
        view = view.GrownTo(view with { Top = cross.Top }, camera);
        return view.GrownTo(view with { Bottom = cross.Bottom }, camera);
    }

    /// <summary>The smallest view, up to 150° wide and high, that holds every pixel of the sensor.</summary>
    public static View Around(DistortedCamera camera)
    {
        (double x, double y) = MiddleRay(camera);
        View view = new(x, y, x, y), pixels = new(0, 0, camera.Sensor.Width - 1, camera.Sensor.Height - 1);
        foreach ((double u, double v) in pixels.Border())
        {
            (double X, double Y)? RayAt(double share) =>
                camera.Unproject(double.Lerp(pixels.Right / 2, u, share), double.Lerp(pixels.Bottom / 2, v, share));

            (x, y) = RayAt(LargestShare(share => RayAt(share) is not null, steps: 14)) ?? (x, y);
            (x, y) = (Math.Clamp(x, -FullLimit, FullLimit), Math.Clamp(y, -FullLimit, FullLimit));
            view = new(Math.Min(view.Left, x), Math.Min(view.Top, y), Math.Max(view.Right, x), Math.Max(view.Bottom, y));
        }

        return view;
    }

    /// <summary>The camera whose outermost pixel centres lie on this view's edges.</summary>
    public Pinhole ToPinhole(int width, int height)
    {
        double fx = (width - 1) / (Right - Left), fy = (height - 1) / (Bottom - Top);
        return new(width, height, fx, fy, -Left * fx, -Top * fy);
    }

    private static View Square(double radius) => new(-radius, -radius, radius, radius);

    private static (double X, double Y) MiddleRay(DistortedCamera camera) =>
        camera.Unproject((camera.Sensor.Width - 1) / 2.0, (camera.Sensor.Height - 1) / 2.0) is (double x, double y)
        && Math.Max(Math.Abs(x), Math.Abs(y)) < CropLimit
            ? (x, y)
            : throw new ArgumentException("the calibration gives the middle of the image no forward ray");

    /// <summary>The largest number from 0 to 1 that passes a test which 0 passes, by bisection.</summary>
    private static double LargestShare(Func<double, bool> passes, int steps)
    {
        double low = passes(1) ? 1 : 0, high = 1;
        for (int step = 0; step < steps && low < high; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = passes(middle) ? (middle, high) : (low, middle);
        }

        return low;
    }

    private View GrownTo(View goal, DistortedCamera camera)
    {
        View start = this;
        return Towards(goal, LargestShare(share => start.Towards(goal, share).IsSeenBy(camera), steps: 30));
    }

    private View Towards(View goal, double share) => new(
        double.Lerp(Left, goal.Left, share),
        double.Lerp(Top, goal.Top, share),
        double.Lerp(Right, goal.Right, share),
        double.Lerp(Bottom, goal.Bottom, share));

    private bool IsSeenBy(DistortedCamera camera) => Border().All(ray => camera.Project(ray.X, ray.Y, tolerance: 1e-9) is not null);

    private IEnumerable<(double X, double Y)> Border()
    {
        for (int sample = 0; sample <= SamplesPerEdge; sample++)
        {
            double share = (double)sample / SamplesPerEdge, x = double.Lerp(Left, Right, share), y = double.Lerp(Top, Bottom, share);
            yield return (x, Top);
            yield return (x, Bottom);
            yield return (Left, y);
            yield return (Right, y);
        }
    }
}
