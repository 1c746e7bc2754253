namespace Sparrow.Cameras;

/// <summary>A rectangle of rays (x, y, 1): the part of the world that a pinhole camera shows.</summary>
internal readonly record struct FieldOfView(double Left, double Top, double Right, double Bottom)
{
    /// <summary>The largest view, up to 120° wide and high, whose rays all hit the sensor.</summary>
    public static FieldOfView Inside(DistortedCamera camera)
    {
        FieldOfView point = MiddleRay(camera);
        FieldOfView limit = Square(CropLimit(camera));

        // As far as each edge could go alone; then all together, for the corners' sake; then what is left to each.
        FieldOfView cross = new(
            point.GrownTo(point with { Left = limit.Left }, camera).Left,
            point.GrownTo(point with { Top = limit.Top }, camera).Top,
            point.GrownTo(point with { Right = limit.Right }, camera).Right,
            point.GrownTo(point with { Bottom = limit.Bottom }, camera).Bottom);

        // An edge that ended hard against a corner would hold up its neighbours, so each gets a little room first.
        FieldOfView view = point.Towards(point.GrownTo(cross, camera), camera.Settings.CornerClearance);
        view = view.GrownTo(view with { Left = cross.Left }, camera);
        view = view.GrownTo(view with { Right = cross.Right }, camera);
        view = view.GrownTo(view with { Top = cross.Top }, camera);
        return view.GrownTo(view with { Bottom = cross.Bottom }, camera);
    }

    /// <summary>The smallest view, up to 150° wide and high, that holds every pixel of the sensor.</summary>
    public static FieldOfView Around(DistortedCamera camera)
    {
        FieldOfView view = MiddleRay(camera);
        double limit = double.TanPi(camera.Settings.FullHalfAngle / 180);
        FieldOfView pixels = new(0, 0, camera.Sensor.Width - 1, camera.Sensor.Height - 1);
        foreach ((double u, double v) in pixels.Border(camera.Settings.SamplesPerEdge))
        {
            // The rim of a fisheye's image has no rays, so take the last pixel on the way there that has one.
            (double X, double Y)? RayAt(double share) =>
                camera.Unproject(double.Lerp(pixels.Right / 2, u, share), double.Lerp(pixels.Bottom / 2, v, share));

            double farthest = LargestShare(share => RayAt(share) is not null, camera.Settings.FullBisections);
            if (RayAt(farthest) is (double x, double y))
            {
                view = view.Including(Math.Clamp(x, -limit, limit), Math.Clamp(y, -limit, limit));
            }
        }

        return view;
    }

    /// <summary>The camera whose outermost pixel centres lie on this view's edges.</summary>
    public Pinhole ToPinhole(int width, int height)
    {
        double fx = (width - 1) / (Right - Left);
        double fy = (height - 1) / (Bottom - Top);
        return new(width, height, fx, fy, -Left * fx, -Top * fy);
    }

    private static double CropLimit(DistortedCamera camera) => double.TanPi(camera.Settings.CropHalfAngle / 180);

    private static FieldOfView Square(double radius) => new(-radius, -radius, radius, radius);

    /// <summary>The view that holds only the ray of the sensor's middle.</summary>
    private static FieldOfView MiddleRay(DistortedCamera camera) =>
        camera.Unproject((camera.Sensor.Width - 1) / 2.0, (camera.Sensor.Height - 1) / 2.0) is (double x, double y)
        && Math.Max(Math.Abs(x), Math.Abs(y)) < CropLimit(camera)
            ? new(x, y, x, y)
            : throw new ArgumentException("the calibration gives the middle of the image no forward ray");

    /// <summary>The largest number from 0 to 1 that passes a test which 0 passes, by bisection.</summary>
    private static double LargestShare(Func<double, bool> passes, int steps)
    {
        if (passes(1))
        {
            return 1;
        }

        double low = 0;
        double high = 1;
        for (int step = 0; step < steps; step++)
        {
            double middle = (low + high) / 2;
            if (passes(middle))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private FieldOfView Including(double x, double y) => new(Math.Min(Left, x), Math.Min(Top, y), Math.Max(Right, x), Math.Max(Bottom, y));

    private FieldOfView GrownTo(FieldOfView goal, DistortedCamera camera)
    {
        FieldOfView start = this;
        return Towards(goal, LargestShare(share => start.Towards(goal, share).IsSeenBy(camera), camera.Settings.CropBisections));
    }

    private FieldOfView Towards(FieldOfView goal, double share) => new(
        double.Lerp(Left, goal.Left, share),
        double.Lerp(Top, goal.Top, share),
        double.Lerp(Right, goal.Right, share),
        double.Lerp(Bottom, goal.Bottom, share));

    private bool IsSeenBy(DistortedCamera camera) =>
        Border(camera.Settings.SamplesPerEdge).All(ray => camera.Project(ray.X, ray.Y, camera.Settings.RoundingTolerance) is not null);

    private IEnumerable<(double X, double Y)> Border(int samplesPerEdge)
    {
        for (int sample = 0; sample <= samplesPerEdge; sample++)
        {
            double share = (double)sample / samplesPerEdge;
            double x = double.Lerp(Left, Right, share);
            double y = double.Lerp(Top, Bottom, share);
            yield return (x, Top);
            yield return (x, Bottom);
            yield return (Left, y);
            yield return (Right, y);
        }
    }
}
