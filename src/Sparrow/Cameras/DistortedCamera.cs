namespace Sparrow.Cameras;

/// <summary>A sensor behind its lens: maps rays (x, y, 1) to pixels and back, where the lens model is one to one.</summary>
internal sealed class DistortedCamera(Pinhole sensor, Lens lens, RectificationSettings settings)
{
    public Pinhole Sensor => sensor;

    public RectificationSettings Settings => settings;

    /// <summary>The radius of the rays beyond which the model folds back, or is too close to 90° to be of use.</summary>
    public double Reach { get; } = FindReach(lens, settings);

    /// <summary>The pixel that a ray hits, or null if it misses the sensor by more than <paramref name="tolerance"/> pixels.</summary>
    public (double U, double V)? Project(double x, double y, double tolerance)
    {
        if (x * x + y * y > Reach * Reach)
        {
            return null;
        }

        (double X, double Y) bent = lens.Distort(x, y);
        double u = sensor.Fx * bent.X + sensor.Cx;
        double v = sensor.Fy * bent.Y + sensor.Cy;
        double insideU = Math.Clamp(u, 0, sensor.Width - 1);
        double insideV = Math.Clamp(v, 0, sensor.Height - 1);
        return Math.Abs(u - insideU) + Math.Abs(v - insideV) <= tolerance ? (insideU, insideV) : null;
    }

    /// <summary>The ray of a pixel, or null if none within <see cref="Reach"/> hits it. Newton's method, from the axis.</summary>
    public (double X, double Y)? Unproject(double u, double v)
    {
        PlanePoint goal = new((u - sensor.Cx) / sensor.Fx, (v - sensor.Cy) / sensor.Fy);
        PlanePoint ray = default;
        for (int iteration = 0; iteration < settings.NewtonIterations; iteration++)
        {
            if (Miss(ray, goal) <= settings.NewtonTolerance)
            {
                break;
            }

            if (Improved(ray, goal) is not PlanePoint better)
            {
                return null;
            }

            ray = better;
        }

        return Miss(ray, goal) <= settings.NewtonTolerance ? (ray.X, ray.Y) : null;
    }

    /// <summary>Walks outwards until, in some direction, a wider ray lands no farther out.</summary>
    private static double FindReach(Lens lens, RectificationSettings settings)
    {
        int lastStep = settings.WidestRayAngle * settings.FoldStepsPerDegree;
        Span<double> previous = stackalloc double[settings.FoldDirections];
        for (int step = 1; step <= lastStep; step++)
        {
            double radius = RadiusAt(step);
            for (int direction = 0; direction < previous.Length; direction++)
            {
                double halfTurns = 2.0 * direction / previous.Length;
                double sine = double.SinPi(halfTurns);
                double cosine = double.CosPi(halfTurns);
                (double x, double y) = lens.Distort(radius * cosine, radius * sine);
                double outwards = x * cosine + y * sine;
                if (!(outwards > previous[direction]))
                {
                    return RadiusAt(Math.Max(step - settings.FoldMarginSteps, 0));
                }

                previous[direction] = outwards;
            }
        }

        return RadiusAt(lastStep);

        double RadiusAt(int step) => double.TanPi(step / (180.0 * settings.FoldStepsPerDegree));
    }

    /// <summary>A Newton step, halved until it comes nearer to the goal; null if it never does.</summary>
    private PlanePoint? Improved(PlanePoint ray, PlanePoint goal)
    {
        double miss = Miss(ray, goal);
        PlanePoint step = NewtonStep(ray, goal);
        for (int halvings = 0; halvings <= settings.NewtonHalvings; halvings++)
        {
            PlanePoint moved = new(ray.X + step.X, ray.Y + step.Y);
            if (Miss(moved, goal) < miss)
            {
                return moved;
            }

            step = new(step.X / 2, step.Y / 2);
        }

        return null;
    }

    private double Miss(PlanePoint ray, PlanePoint goal)
    {
        (double x, double y) = lens.Distort(ray.X, ray.Y);
        return double.Hypot(ray.X, ray.Y) <= Reach ? double.Hypot(x - goal.X, y - goal.Y) : double.PositiveInfinity;
    }

    private PlanePoint NewtonStep(PlanePoint ray, PlanePoint goal)
    {
        (double x, double y) = lens.NewtonStep(ray.X, ray.Y, goal.X, goal.Y, settings.DifferenceStep);
        return new(x, y);
    }

    /// <summary>A point of the plane z = 1, before or after distortion.</summary>
    private readonly record struct PlanePoint(double X, double Y);
}
