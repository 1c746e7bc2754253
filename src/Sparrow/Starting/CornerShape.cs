using System.Numerics;
using Sparrow.Images;

namespace Sparrow.Starting;

/// <summary>
/// How well a corner's patch holds its track in each direction: the patch's structure tensor over its larger eigenvalue. A track's error
/// is multiplied by this matrix. So a patch with a single line in it, which slides along that line, counts only across it.
/// </summary>
internal readonly record struct CornerShape(double Xx, double Xy, double Yy)
{
    /// <summary>Equally well in all directions.</summary>
    public static CornerShape Round => new(1, 0, 1);

    /// <param name="image">Invalid pixels are left out.</param>
    /// <param name="pixel">The patch's middle.</param>
    /// <param name="reach">Half of its side.</param>
    public static CornerShape At(FloatImage image, Vector2 pixel, int reach)
    {
        double xx = 0;
        double xy = 0;
        double yy = 0;
        for (int y = Math.Max((int)pixel.Y - reach, 1); y <= Math.Min((int)pixel.Y + reach, image.Height - 2); y++)
        {
            for (int x = Math.Max((int)pixel.X - reach, 1); x <= Math.Min((int)pixel.X + reach, image.Width - 2); x++)
            {
                Vector2 gradient = image.Gradient(x, y);
                if (float.IsFinite(gradient.X + gradient.Y))
                {
                    xx += gradient.X * gradient.X;
                    xy += gradient.X * gradient.Y;
                    yy += gradient.Y * gradient.Y;
                }
            }
        }

        double larger = (xx + yy) / 2 + double.Hypot((xx - yy) / 2, xy);
        return larger > 0 ? new(xx / larger, xy / larger, yy / larger) : Round;
    }

    /// <summary>From 0 to 1: how well the patch holds its track along a direction in the image.</summary>
    public double Along(double x, double y) => double.Hypot(Xx * x + Xy * y, Xy * x + Yy * y) / double.Hypot(x, y);
}
