namespace Sparrow.Cameras;

/// <summary>A sensor behind its lens: maps rays (x, y, 1) to pixels and back, where the lens model is one to one.</summary>
internal sealed class DistortedCamera(Pinhole sensor, Lens lens)
{
    public Pinhole Sensor => sensor;

    /// <summary>The radius of the rays beyond which the model folds back, or is too close to 90° to be of use.</summary>
    public double Reach { get; } = FindReach(lens);

    /// <summary>The pixel that a ray hits, or null if it misses the sensor by more than <paramref name="tolerance"/> pixels.</summary>
    public (double U, double V)? Project(double x, double y, double tolerance)
    {
        if (x * x + y * y > Reach * Reach)
        {
            return null;
        }

        (double bentX, double bentY) = lens.Distort(x, y);
        double u = sensor.Fx * bentX + sensor.Cx, v = sensor.Fy * bentY + sensor.Cy;
        double insideU = Math.Clamp(u, 0, sensor.Width - 1), insideV = Math.Clamp(v, 0, sensor.Height - 1);
        return Math.Abs(u - insideU) + Math.Abs(v - insideV) <= tolerance ? (insideU, insideV) : null;
    }

    /// <summary>The ray of a pixel, or null if none within <see cref="Reach"/> hits it. Newton's method, from the axis.</summary>
    public (double X, double Y)? Unproject(double u, double v)
    {
        (double X, double Y) goal = ((u - sensor.Cx) / sensor.Fx, (v - sensor.Cy) / sensor.Fy), ray = (0, 0);
        double miss = Miss(ray, goal);
        for (int iteration = 0; iteration < 40 && miss > 1e-12; iteration++)
        {
            (double X, double Y) step = NewtonStep(ray, goal);
            for (int halvings = 0; !(Miss((ray.X + step.X, ray.Y + step.Y), goal) < miss); halvings++)
            {
                if (halvings == 10)
                {
                    return null;
                }

                step = (step.X / 2, step.Y / 2);
            }

            ray = (ray.X + step.X, ray.Y + step.Y);
            miss = Miss(ray, goal);
        }

        return miss <= 1e-12 ? ray : null;
    }

    /// <summary>Walks outwards in eight directions, since tangential terms make a lens fold sooner on one side.</summary>
    private static double FindReach(Lens lens)
    {
        const int StepsPerDegree = 10, LastDegree = 87;
        Span<double> previous = stackalloc double[8];
        for (int step = 1; step <= LastDegree * StepsPerDegree; step++)
        {
            double radius = RadiusAt(step);
            for (int direction = 0; direction < previous.Length; direction++)
            {
                (double sine, double cosine) = double.SinCosPi(2.0 * direction / previous.Length);
                (double x, double y) = lens.Distort(radius * cosine, radius * sine);
                double outwards = x * cosine + y * sine;
                if (!(outwards > previous[direction]))
                {
                    return RadiusAt(Math.Max(step - 2, 0));
                }

                previous[direction] = outwards;
            }
        }

        return RadiusAt(LastDegree * StepsPerDegree);

        static double RadiusAt(int step) => double.TanPi(step / (180.0 * StepsPerDegree));
    }

    private double Miss((double X, double Y) ray, (double X, double Y) goal)
    {
        (double x, double y) = lens.Distort(ray.X, ray.Y);
        return double.Hypot(ray.X, ray.Y) <= Reach ? double.Hypot(x - goal.X, y - goal.Y) : double.PositiveInfinity;
    }

    private (double X, double Y) NewtonStep((double X, double Y) ray, (double X, double Y) goal)
    {
        const double Nudge = 1e-6;
        (double X, double Y) here = lens.Distort(ray.X, ray.Y);
        (double X, double Y) right = lens.Distort(ray.X + Nudge, ray.Y), below = lens.Distort(ray.X, ray.Y + Nudge);
        double a = right.X - here.X, b = below.X - here.X, c = right.Y - here.Y, d = below.Y - here.Y;
        double scale = Nudge / (a * d - b * c), x = goal.X - here.X, y = goal.Y - here.Y;
        return (scale * (d * x - b * y), scale * (a * y - c * x));
    }
}
