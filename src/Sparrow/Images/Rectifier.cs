using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>
/// Makes of each sensor image the pyramid that every other stage sees: linear in light, and from a pinhole camera.
/// </summary>
internal sealed unsafe class Rectifier
{
    /// <summary>In pixels: how far inside the last row and column a place must stay to have a neighbour beyond it.</summary>
    private const float Inset = 0.001f;

    private static readonly ImageSettings Settings = ImageSettings.Default;

    private readonly Pinhole sensor;
    private readonly FloatImage twoRows;

    /// <summary>The corrected image, then as many halvings as the working size allows. Empty if no pixel moves.</summary>
    private readonly FloatImage[] stages = [];
    private readonly AlignedArray<Place> places;
    private readonly int halvings;
    private readonly float blur;

    public Rectifier(CameraCalibration calibration)
    {
        Rectification map = Rectification.For(calibration);
        sensor = calibration.Sensor;
        Camera = map.Output;
        Correction = new(calibration);
        twoRows = new(Math.Max(sensor.Width, Camera.Width), 2);
        if (MovesNothing(map))
        {
            places = new(0);
            return;
        }

        double shrink = Math.Sqrt(sensor.Fx * sensor.Fy / (Camera.Fx * Camera.Fy));
        while (shrink >= Settings.HalvingShrink)
        {
            shrink /= 2;
            halvings++;
        }

        // A mean over `shrink` pixels has (shrink² − 1)/12 more variance than one pixel; the filter (b, 1 − 2b, b) adds 2b.
        blur = shrink > Settings.BlurringShrink ? (float)(shrink * shrink - 1) / 24 : 0;

        // The first halving is done while correcting, so the full size is stored only if there is none.
        IEnumerable<int> levels = halvings == 0 ? [0] : Enumerable.Range(1, halvings);
        stages = [.. levels.Select(level => new FloatImage(sensor.Width >> level, sensor.Height >> level))];
        places = PlacesIn(stages[^1], map);
    }

    public Pinhole Camera { get; }

    public PhotometricCorrection Correction { get; }

    /// <param name="image">From the sensor.</param>
    /// <param name="pyramid">Receives the result.</param>
    /// <param name="smoothing">Each neighbour's weight in a last low-pass filter, or 0 for none.</param>
    public void Apply(GreyImage image, Pyramid pyramid, float smoothing = 0)
    {
        using IDisposable? timing = Stage.Begin("rectify");
        if (image.Width != sensor.Width || image.Height != sensor.Height)
        {
            throw new ArgumentException(
                $"The image is {image.Width}x{image.Height}, but the calibration is for {sensor.Width}x{sensor.Height}.", nameof(image));
        }

        Correct(image, stages.Length == 0 ? pyramid[0] : stages[0]);
        for (int stage = 1; stage < stages.Length; stage++)
        {
            stages[stage].Halve(stages[stage - 1]);
        }

        if (blur > 0)
        {
            Blur(stages[^1], blur);
        }

        if (stages.Length > 0)
        {
            Resample(stages[^1], pyramid[0]);
        }

        if (smoothing > 0)
        {
            Blur(pyramid[0], smoothing);
        }

        pyramid.Build();
    }

    private bool MovesNothing(Rectification map)
    {
        bool StaysPut(int pixel)
        {
            int y = pixel / sensor.Width;
            int x = pixel % sensor.Width;
            return Math.Abs(map.SourceX[pixel] - x) + Math.Abs(map.SourceY[pixel] - y) < Settings.NegligibleShift;
        }

        return Camera.Width == sensor.Width && Camera.Height == sensor.Height && Enumerable.Range(0, map.SourceX.Length).All(StaysPut);
    }

    private AlignedArray<Place> PlacesIn(FloatImage source, Rectification map)
    {
        float Shrunk(float place, int size) => Math.Clamp((place + 0.5f) / (1 << halvings) - 0.5f, 0, size - (1 + Inset));

        int blocks = Lanes.Blocks(Camera.Width);
        AlignedArray<Place> all = new(blocks * Camera.Height);
        for (int y = 0; y < Camera.Height; y++)
        {
            for (int x = 0; x < Camera.Width; x++)
            {
                int pixel = y * Camera.Width + x;
                ref Place place = ref all[y * blocks + x / Lanes.Count];
                place.X.Lane(x % Lanes.Count) = Shrunk(map.SourceX[pixel], source.Width);
                place.Y.Lane(x % Lanes.Count) = Shrunk(map.SourceY[pixel], source.Height);
            }
        }

        return all;
    }

    private void Correct(GreyImage image, FloatImage target)
    {
        for (int y = 0; y < target.Height; y++)
        {
            if (halvings == 0)
            {
                Correction.Apply(image, y, target, y);
                continue;
            }

            // A large image is halved while its rows are still in the cache.
            Correction.Apply(image, 2 * y, twoRows, 0);
            Correction.Apply(image, 2 * y + 1, twoRows, 1);
            target.HalveRow(y, twoRows, 0);
        }
    }

    /// <summary>Filters both ways with (side, 1 − 2·side, side) in place, and leaves the border as it is.</summary>
    private void Blur(FloatImage image, float side)
    {
        float* above = twoRows.Pixels;
        float* blended = above + twoRows.Stride;
        image.Row(0).CopyTo(twoRows.Row(0));
        for (int y = 1; y < image.Height - 1; y++)
        {
            float* row = image.Pixels + y * image.Stride;
            for (int x = 0; x < image.Width; x += Lanes.Count)
            {
                Floats centre = Vector.Load(row + x);
                Floats neighbours = Vector.Load(above + x) + Vector.Load(row + image.Stride + x);
                ((1 - 2 * side) * centre + side * neighbours).Store(blended + x);
                centre.Store(above + x);
            }

            for (int x = 1; x < image.Width - 1; x += Lanes.Count)
            {
                Floats sides = Vector.Load(blended + x - 1) + Vector.Load(blended + x + 1);
                ((1 - 2 * side) * Vector.Load(blended + x) + side * sides).Store(row + x);
            }

            row[image.Width - 1] = blended[image.Width - 1];
        }
    }

    private void Resample(FloatImage source, FloatImage target)
    {
        int blocks = Lanes.Blocks(target.Width);
        for (int y = 0; y < target.Height; y++)
        {
            Floats* row = (Floats*)(target.Pixels + y * target.Stride);
            Place* rowPlaces = places.Pointer + y * blocks;
            for (int block = 0; block < blocks; block++)
            {
                row[block] = source.Linear(rowPlaces[block].X, rowPlaces[block].Y);
            }
        }
    }

    /// <summary>Where a vector of working pixels lies in the last stage.</summary>
    private struct Place
    {
        public Floats X;
        public Floats Y;
    }
}
