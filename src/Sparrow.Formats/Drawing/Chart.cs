using OpenCvSharp;

namespace Sparrow.Formats.Drawing;

/// <summary>Titled axes that fill a canvas, both from zero.</summary>
internal sealed class Chart
{
    private const double Left = 56, Right = 24, Top = 46, Bottom = 32;

    private readonly Canvas canvas;
    private readonly double maxX, maxY;

    public Chart(Canvas canvas, string title, double maxX, double maxY)
    {
        (this.canvas, this.maxX, this.maxY) = (canvas, maxX, maxY);
        canvas.Text(title, 18, 27, 11, Palette.Faint);
        foreach (double y in Ticks(maxY, canvas.Height / 70.0))
        {
            canvas.Line([At(0, y), At(maxX, y)], Palette.Grid, 1);
            canvas.Text($"{y:0.####}", Left - 10, At(0, y).Y + 4, 9, Palette.Faint, anchor: 1);
        }

        foreach (double x in Ticks(maxX, canvas.Width / 140.0))
        {
            canvas.Text($"{x:0.####}", At(x, 0).X, canvas.Height - 10, 9, Palette.Faint, anchor: 0.5);
        }
    }

    /// <summary>The largest of 1, 2 and 5 times a power of ten that is no more than a value.</summary>
    public static double RoundDown(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * ((value / power) switch { >= 5 => 5, >= 2 => 2, _ => 1 });
    }

    public void Plot(IEnumerable<(double X, double Y)> points, Scalar colour, double width) =>
        canvas.Line(points.Select(point => At(point.X, point.Y)), colour, width);

    /// <summary>Marks a stretch of the horizontal axis.</summary>
    public void Mark(double from, double to, Scalar colour) =>
        canvas.Line([At(from, 0) + new Point2d(0, 4), At(to, 0) + new Point2d(0, 4)], colour, 4);

    private static IEnumerable<double> Ticks(double max, double count)
    {
        double step = RoundDown(max / Math.Max(count, 1.5));
        return Enumerable.Range(0, (int)(max / step + 1e-9) + 1).Select(tick => tick * step);
    }

    private Point2d At(double x, double y) =>
        new(
            Left + x / maxX * (canvas.Width - Left - Right),
            canvas.Height - Bottom - Math.Min(y / maxY, 1) * (canvas.Height - Top - Bottom));
}
