using System.Numerics;
using Sparrow.Cameras;

namespace Sparrow.Simulation;

/// <summary>The unit ray of each sensor pixel in the optical frame; NaN where the lens sends no ray from ahead.</summary>
internal sealed class PixelRays
{
    private static readonly RenderSettings Settings = RenderSettings.Default;

    private readonly Vector3[] rays;

    public PixelRays(CameraCalibration calibration)
    {
        Pinhole sensor = calibration.Sensor;
        Width = sensor.Width;
        Height = sensor.Height;

        // One more row and column give every pixel the neighbours that its footprint is measured by.
        rays = new Vector3[(Width + 1) * (Height + 1)];
        for (int index = 0; index < rays.Length; index++)
        {
            int y = index / (Width + 1);
            int x = index % (Width + 1);
            rays[index] = Unproject(calibration.Lens, (x - sensor.Cx) / sensor.Fx, (y - sensor.Cy) / sensor.Fy);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public Vector3 this[int x, int y] => rays[y * (Width + 1) + x];

    /// <summary>The ray through a point near a pixel's centre.</summary>
    public Vector3 Near(int x, int y, Vector2 shift) =>
        this[x, y] + shift.X * (this[x + 1, y] - this[x, y]) + shift.Y * (this[x, y + 1] - this[x, y]);

    /// <summary>The angle that a pixel spans.</summary>
    public float Spread(int x, int y) => MathF.Sqrt(float.MaxNative(
        Vector3.DistanceSquared(this[x, y], this[x + 1, y]), Vector3.DistanceSquared(this[x, y], this[x, y + 1])));

    /// <summary>Newton's method, from the ray that a pinhole would have.</summary>
    private static Vector3 Unproject(Lens lens, double u, double v)
    {
        double x = u;
        double y = v;
        for (int iteration = 0; iteration < Settings.NewtonIterations; iteration++)
        {
            (double X, double Y) here = lens.Distort(x, y);
            if (Math.Abs(u - here.X) + Math.Abs(v - here.Y) < Settings.NewtonTolerance)
            {
                return Vector3.Normalize(new((float)x, (float)y, 1));
            }

            (double X, double Y) step = lens.NewtonStep(x, y, u, v, Settings.DifferenceStep);
            x += step.X;
            y += step.Y;
        }

        return Vector3.NaN;
    }
}
