using OpenCvSharp;

namespace Sparrow.Formats.Drawing;

/// <summary>The colours of Sparrow's pictures.</summary>
internal static class Palette
{
    public static readonly Scalar Background = Rgb(0x0d1117), Panel = Rgb(0x151b24), Grid = Rgb(0x252e3b);
    public static readonly Scalar Faint = Rgb(0x8b98a9), Text = Rgb(0xeef2f7);
    public static readonly Scalar Accent = Rgb(0xff9f43), Blue = Rgb(0x58a6ff), Good = Rgb(0x3fb97f), Bad = Rgb(0xf85149);

    private static readonly Scalar[] Ramp = [Rgb(0x3559c7), Rgb(0x2f9fe0), Rgb(0x4fd8c8), Rgb(0xd5f7dc)];

    /// <summary>From deep blue at 0 to pale green at 1.</summary>
    public static Scalar Along(double share)
    {
        double position = Math.Clamp(share, 0, 1) * (Ramp.Length - 1);
        int low = Math.Min((int)position, Ramp.Length - 2);
        (Scalar a, Scalar b, double t) = (Ramp[low], Ramp[low + 1], position - low);
        return new(double.Lerp(a.Val0, b.Val0, t), double.Lerp(a.Val1, b.Val1, t), double.Lerp(a.Val2, b.Val2, t));
    }

    private static Scalar Rgb(int rgb) => Scalar.FromRgb(rgb >> 16, (rgb >> 8) & 255, rgb & 255);
}

/// <summary>
/// A picture to draw on. It is drawn at twice its size and shrunk, which smooths OpenCV's stroke font and needs no other.
/// </summary>
internal sealed class Canvas : IDisposable
{
    private const int Zoom = 2;

    private readonly Mat image;

    public Canvas(int width, int height) => image = new(Zoom * height, Zoom * width, MatType.CV_8UC3, Palette.Background);

    private Canvas(Mat part) => image = part;

    public int Width => image.Width / Zoom;

    public int Height => image.Height / Zoom;

    /// <summary>A filled part of this canvas, with its own origin, that clips what is drawn on it.</summary>
    public Canvas Part(int x, int y, int width, int height, Scalar colour) =>
        new(image.SubMat(new Rect(Zoom * x, Zoom * y, Zoom * width, Zoom * height)).SetTo(colour));

    /// <summary>Writes ASCII on a baseline. With an <paramref name="anchor"/> of 0 it starts at x, and with 1 it ends there.</summary>
    public void Text(string text, double x, double y, double height, Scalar colour, double anchor = 0)
    {
        const HersheyFonts Font = HersheyFonts.HersheySimplex;
        (double scale, int thickness) = (Zoom * height / 22, (int)Math.Max(2, Math.Round(Zoom * height / 10)));
        double width = Cv2.GetTextSize(text, Font, scale, thickness, out _).Width;
        Cv2.PutText(image, text, new(Zoom * x - anchor * width, Zoom * y), Font, scale, colour, thickness, LineTypes.AntiAlias);
    }

    public void Line(IEnumerable<Point2d> points, Scalar colour, double width) =>
        Cv2.Polylines(image, [points.Select(Fine)], isClosed: false, colour, (int)(Zoom * width), LineTypes.AntiAlias, shift: 4);

    public void Disc(Point2d centre, double radius, Scalar colour) =>
        Cv2.Circle(image, Fine(centre), (int)(16 * Zoom * radius), colour, thickness: -1, LineTypes.AntiAlias, shift: 4);

    /// <summary>Adds a dot of light for each point, so that dense structure glows and stray points fade.</summary>
    public void Glow(IEnumerable<(Point2d At, Scalar Colour)> dots, double strength)
    {
        (int width, int height) = (image.Width, image.Height);
        MatRowAccessor<Vec3b> rows = image.AsRows<Vec3b>();
        foreach ((Point2d at, Scalar colour) in dots)
        {
            if (at.X >= 0 && at.Y >= 0 && Zoom * at.X < width - 3 && Zoom * at.Y < height - 3)
            {
                for (int row = 0; row < 3; row++)
                {
                    foreach (ref Vec3b pixel in rows[(int)(Zoom * at.Y) + row].Slice((int)(Zoom * at.X), 3))
                    {
                        pixel = new(Screen(pixel.Item0, colour.Val0), Screen(pixel.Item1, colour.Val1), Screen(pixel.Item2, colour.Val2));
                    }
                }
            }
        }

        byte Screen(byte under, double light) =>
            (byte)(under + Math.Max(Math.Min(light + 40, 255) - under, 0) * strength * light / 255 + 0.5);
    }

    /// <summary>Fills the canvas with a picture of values from 0 to 1.</summary>
    public void Fill(IEnumerable<float> values, int width, int height)
    {
        Vec3b[] colours = [.. values.Select(value => Palette.Along(value).ToVec3b())];
        using Mat picture = Mat.FromPixelData(height, width, MatType.CV_8UC3, colours);
        Cv2.Resize(picture, image, image.Size(), interpolation: InterpolationFlags.Area);
    }

    public byte[] ToPng()
    {
        using Mat shrunk = image.Resize(new(Width, Height), interpolation: InterpolationFlags.Area);
        return shrunk.ImEncode(".png", new ImageEncodingParam(ImwriteFlags.PngCompression, 3));
    }

    public void Dispose() => image.Dispose();

    /// <summary>In sixteenths of a pixel, and near enough not to overflow.</summary>
    private static Point Fine(Point2d point) => new(16 * Zoom * Math.Clamp(point.X, -1e4, 1e4), 16 * Zoom * Math.Clamp(point.Y, -1e4, 1e4));
}
