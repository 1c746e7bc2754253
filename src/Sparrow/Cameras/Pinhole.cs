namespace Sparrow.Cameras;

/// <summary>An image size with focal lengths and a principal point, in pixels. The first pixel's centre is (0, 0).</summary>
public readonly record struct Pinhole(int Width, int Height, double Fx, double Fy, double Cx, double Cy)
{
    /// <summary>How far the principal point is from the image's middle, as a share of the side along which it is furthest.</summary>
    internal double CentreOffset => Math.Max(Math.Abs(Cx / Width - 0.5), Math.Abs(Cy / Height - 0.5));

    /// <summary>The camera of a pyramid level, each of whose pixels is the mean of 2×2 of the level below.</summary>
    internal Pinhole AtLevel(int level)
    {
        double scale = 1.0 / (1 << level);
        return new(Width >> level, Height >> level, Fx * scale, Fy * scale, Rescaled(Cx, scale), Rescaled(Cy, scale));
    }

    /// <summary>The same view in an image of another size.</summary>
    internal Pinhole Resized(int width, int height)
    {
        double scaleX = (double)width / Width;
        double scaleY = (double)height / Height;
        return new(width, height, Fx * scaleX, Fy * scaleY, Rescaled(Cx, scaleX), Rescaled(Cy, scaleY));
    }

    /// <summary>An image scales about its corner, which lies half a pixel before the first pixel's centre.</summary>
    private static double Rescaled(double coordinate, double scale) => (coordinate + 0.5) * scale - 0.5;
}
