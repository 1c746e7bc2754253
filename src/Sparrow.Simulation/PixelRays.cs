using System.Numerics;
using Sparrow.Cameras;

namespace Sparrow.Simulation;

/// <summary>The unit ray of each sensor pixel in the optical frame; NaN where the lens sends no ray from ahead.</summary>
internal sealed class PixelRays
{
    private readonly Vector3[] rays;

    public PixelRays(CameraCalibration calibration)
    {
        Pinhole sensor = calibration.Sensor;
        (Width, Height) = (sensor.Width, sensor.Height);
        // One more row and column give every pixel the neighbours that its footprint is measured by.
        rays = new Vector3[(Width + 1) * (Height + 1)];
        for (int index = 0; index < rays.Length; index++)
        {
            (int y, int x) = Math.DivRem(index, Width + 1);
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

    /// <summary>Newton's method, with a numerical Jacobian so that it serves every lens.</summary>
    private static Vector3 Unproject(Lens lens, double u, double v)
    {
        const double Step = 1e-6;
        double x = u, y = v;
        for (int iteration = 0; iteration < 30; iteration++)
        {
            (double X, double Y) here = lens.Distort(x, y);
            double missX = u - here.X, missY = v - here.Y;
            if (Math.Abs(missX) + Math.Abs(missY) < 1e-8)
            {
                return Vector3.Normalize(new((float)x, (float)y, 1));
            }

            (double X, double Y) right = lens.Distort(x + Step, y), below = lens.Distort(x, y + Step);
            double a = right.X - here.X, b = below.X - here.X, c = right.Y - here.Y, d = below.Y - here.Y;
            double scale = Step / (a * d - b * c);
            (x, y) = (x + scale * (d * missX - b * missY), y + scale * (a * missY - c * missX));
        }

        return Vector3.NaN;
    }
}
