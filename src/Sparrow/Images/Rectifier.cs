using Sparrow.Cameras;
using Sparrow.Diagnostics;

namespace Sparrow.Images;

/// <summary>
/// Makes of each sensor image the pyramid that every other stage sees: linear in light, and from a pinhole camera.
/// </summary>
internal sealed class Rectifier
{
    private readonly ImageSettings settings;
    private readonly Pinhole sensor;
    private readonly FloatImage twoRows;

    /// <summary>The corrected image, then as many halvings as the working size allows. Empty if no pixel moves.</summary>
    private readonly FloatImage[] stages = [];
    private readonly Resampler? resampler;
    private readonly BinomialFilter filter;
    private readonly int halvings;
    private readonly float blur;

    public Rectifier(CameraCalibration calibration, RectificationSettings rectification, ImageSettings settings)
    {
        this.settings = settings;
        Rectification map = Rectification.For(calibration, rectification);
        sensor = calibration.Sensor;
        Camera = map.Output;
        Correction = new(calibration, settings);
        twoRows = new(sensor.Width, 2);
        filter = new(Math.Max(sensor.Width, Camera.Width));
        if (MovesNothing(map))
        {
            return;
        }

        double shrink = Math.Sqrt(sensor.Fx * sensor.Fy / (Camera.Fx * Camera.Fy));
        while (shrink >= settings.HalvingShrink)
        {
            shrink /= 2;
            halvings++;
        }

        // A mean over `shrink` pixels has (shrink² − 1)/12 more variance than one pixel; the filter (b, 1 − 2b, b) adds 2b.
        blur = shrink > settings.BlurringShrink ? (float)(shrink * shrink - 1) / 24 : 0;

        // The first halving is done while correcting, so the full size is stored only if there is none.
        IEnumerable<int> levels = halvings == 0 ? [0] : Enumerable.Range(1, halvings);
        stages = [.. levels.Select(level => new FloatImage(sensor.Width >> level, sensor.Height >> level))];
        resampler = new(stages[^1], map, halvings);
    }

    public Pinhole Camera { get; }

    public PhotometricCorrection Correction { get; }

    /// <exception cref="ArgumentException">The image is not of the sensor's size.</exception>
    public void Check(GreyImage image)
    {
        if (image.Width != sensor.Width || image.Height != sensor.Height)
        {
            throw new ArgumentException(
                $"The image is {image.Width}x{image.Height}, but the calibration is for {sensor.Width}x{sensor.Height}.", nameof(image));
        }
    }

    /// <param name="image">From the sensor.</param>
    /// <param name="pyramid">Receives the result.</param>
    /// <param name="smoothing">Each neighbour's weight in a last low-pass filter, or 0 for none.</param>
    public void Apply(GreyImage image, Pyramid pyramid, float smoothing = 0)
    {
        using IDisposable? timing = Stage.Begin("rectify");
        Check(image);

        // Each row goes through as many steps as it can while it is in the cache. Only shrinking takes passes of its own.
        int corrected = halvings > 0 || blur > 0 ? Shrink(image) : 0;
        FloatImage result = pyramid[0];
        for (int y = 0; y < result.Height; y++)
        {
            if (resampler is null)
            {
                Correction.Apply(image, y, result, y);
            }
            else
            {
                for (; corrected <= resampler.LastSourceRow(y); corrected++)
                {
                    Correction.Apply(image, corrected, stages[0], corrected);
                }

                resampler.FillRow(result, y);
            }

            if (y > 0)
            {
                filter.Apply(result, y - 1, smoothing);
                pyramid.BuildFromRow(y - 1);
            }
        }

        pyramid.BuildFromRow(result.Height - 1);
    }

    private bool MovesNothing(Rectification map)
    {
        bool StaysPut(int pixel)
        {
            int y = pixel / sensor.Width;
            int x = pixel % sensor.Width;
            return Math.Abs(map.SourceX[pixel] - x) + Math.Abs(map.SourceY[pixel] - y) < settings.NegligibleShift;
        }

        return Camera.Width == sensor.Width && Camera.Height == sensor.Height && Enumerable.Range(0, map.SourceX.Length).All(StaysPut);
    }

    /// <summary>Fills all stages.</summary>
    /// <returns>The height of the last.</returns>
    private int Shrink(GreyImage image)
    {
        for (int y = 0; y < stages[0].Height; y++)
        {
            if (halvings == 0)
            {
                Correction.Apply(image, y, stages[0], y);
                continue;
            }

            Correction.Apply(image, 2 * y, twoRows, 0);
            Correction.Apply(image, 2 * y + 1, twoRows, 1);
            stages[0].HalveRow(y, twoRows, 0);
        }

        for (int stage = 1; stage < stages.Length; stage++)
        {
            stages[stage].Halve(stages[stage - 1]);
        }

        for (int y = 0; y < stages[^1].Height - 1; y++)
        {
            filter.Apply(stages[^1], y, blur);
        }

        return stages[^1].Height;
    }
}
