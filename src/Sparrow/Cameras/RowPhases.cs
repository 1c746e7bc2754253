using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Cameras;

/// <summary>
/// When a rolling shutter exposes each place of the working image, as a share of its readout time: −½ on the sensor's first row,
/// and ½ on its last. Rectification bends those rows, so the phase is kept on a grid.
/// </summary>
internal sealed unsafe class RowPhases
{
    /// <summary>In pixels. A lens bends a row so gently that linear interpolation over this span is off by a small part of one.</summary>
    private const int Spacing = 16;

    /// <summary>A gather reads four floats from each corner of a cell.</summary>
    private const int GatherSlack = 4;

    private readonly AlignedArray<float> nodes;
    private readonly int columns;
    private readonly Vector2 lastPixel;

    public RowPhases(CameraCalibration calibration, Pinhole working, RectificationSettings settings)
    {
        DistortedCamera sensor = new(calibration.Sensor, calibration.Lens, settings);
        columns = working.Width / Spacing + 2;
        int rows = working.Height / Spacing + 2;
        nodes = new(columns * rows + GatherSlack);
        lastPixel = new(working.Width - 1, working.Height - 1);
        for (int node = 0; node < columns * rows; node++)
        {
            double x = (node % columns * Spacing - working.Cx) / working.Fx;
            double y = (node / columns * Spacing - working.Cy) / working.Fy;
            double withinReach = Math.Min(1, sensor.Reach / double.Hypot(x, y));
            double row = calibration.Sensor.Fy * calibration.Lens.Distort(withinReach * x, withinReach * y).Y + calibration.Sensor.Cy;
            nodes[node] = (float)((row + 0.5) / calibration.Sensor.Height - 0.5);
        }
    }

    /// <summary>A place outside the image has the phase of the nearest one inside, and NaN that of the first pixel.</summary>
    /// <param name="pixel">The place.</param>
    /// <param name="level">Of the pyramid that it lies on.</param>
    [MethodImpl(Inline)]
    public Floats At(Vector2Wide pixel, int level = 0)
    {
        Floats offset = All(((1 << level) - 1) / 2f);
        pixel = new Vector2Wide(offset, offset).Plus(All(1 << level), pixel);
        Floats x = 1f / Spacing * Vector.ClampNative(pixel.X.Where(pixel.X.IsNumber()), Floats.Zero, All(lastPixel.X));
        Floats y = 1f / Spacing * Vector.ClampNative(pixel.Y.Where(pixel.Y.IsNumber()), Floats.Zero, All(lastPixel.Y));
        Floats column = Vector.Floor(x);
        Floats row = Vector.Floor(y);
        Ints corners = Vector.ConvertToInt32Native(row) * columns + Vector.ConvertToInt32Native(column);
        GatherFour(nodes.Pointer, (uint*)&corners, out Floats topLeft, out Floats topRight, out _, out _);
        GatherFour(nodes.Pointer + columns, (uint*)&corners, out Floats bottomLeft, out Floats bottomRight, out _, out _);
        Floats top = Fma(x - column, topRight - topLeft, topLeft);
        Floats bottom = Fma(x - column, bottomRight - bottomLeft, bottomLeft);
        return Fma(y - row, bottom - top, top);
    }
}
