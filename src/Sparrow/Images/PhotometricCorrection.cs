using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Turns what the sensor read into light, <c>I = G⁻¹(pixel) / V</c>, with G⁻¹ scaled to 0–255.</summary>
internal sealed unsafe class PhotometricCorrection
{
    /// <summary>Where less light than this arrives, correction would mostly amplify noise.</summary>
    private const float DarkestVignette = 0.02f;

    private readonly float[]? byteResponse, wordResponse, gains;

    public PhotometricCorrection(CameraCalibration calibration)
    {
        int pixels = calibration.Sensor.Width * calibration.Sensor.Height;
        if ((calibration.Vignette?.Count ?? pixels) != pixels || (calibration.Mask?.Count ?? pixels) != pixels)
        {
            throw new ArgumentException("The vignette and the mask need one value for each sensor pixel.", nameof(calibration));
        }

        if (calibration.InverseResponse is { } response)
        {
            if (response.Count < 2 || !response.All(float.IsFinite) || response[^1] <= response[0])
            {
                throw new ArgumentException("The inverse response must be finite and rise from black to white.", nameof(calibration));
            }

            byteResponse = Resample(response, byte.MaxValue);
            wordResponse = Resample(response, ushort.MaxValue);
        }

        IsComplete = KnowsResponse && calibration.Vignette is not null;
        if (calibration.Vignette is not null || calibration.Mask is not null)
        {
            gains = new float[pixels + Lanes.Count];
            for (int pixel = 0; pixel < pixels; pixel++)
            {
                float vignette = calibration.Vignette?[pixel] ?? 1;
                gains[pixel] = vignette >= DarkestVignette && (calibration.Mask?[pixel] ?? true) ? 1 / vignette : float.NaN;
            }
        }
    }

    /// <summary>Whether intensities come out linear in light, so that exposures predict them.</summary>
    public bool KnowsResponse => byteResponse is not null;

    /// <summary>Whether the vignette is known too, so that a surface keeps its brightness across the image.</summary>
    public bool IsComplete { get; }

    /// <summary>For each whole amount of light from 0 to 255, the grey levels that the sensor gives one more unit of it.</summary>
    public float[] ResponseSlopes()
    {
        float[] slopes = new float[256];
        Array.Fill(slopes, 1);
        for (int light = 0, grey = 2; byteResponse is not null && light < slopes.Length; light++)
        {
            while (grey < 253 && byteResponse[grey] < light)
            {
                grey++;
            }

            slopes[light] = 4 / Math.Max(byteResponse[grey + 2] - byteResponse[grey - 2], 0.4f);
        }

        return slopes;
    }

    /// <summary>Corrects the image's row <paramref name="y"/> into a row of the target.</summary>
    public void Apply(GreyImage image, int y, FloatImage target, int targetY)
    {
        int first = y * image.Width;
        Span<float> row = target.Row(targetY);
        if (image.IsWide)
        {
            Linearize(image.Words.Span.Slice(first, row.Length), row);
        }
        else
        {
            Linearize(image.Bytes.Span.Slice(first, row.Length), row);
        }

        if (gains is not null)
        {
            Floats* blocks = (Floats*)(target.Pixels + targetY * target.Stride);
            for (int x = 0; x < row.Length; x += Lanes.Count)
            {
                *blocks++ *= new Floats(gains, first + x);
            }
        }
    }

    private static float[] Resample(IReadOnlyList<float> response, int white)
    {
        float[] table = new float[white + 1];
        for (int grey = 0; grey <= white; grey++)
        {
            double place = (double)grey * (response.Count - 1) / white;
            int below = Math.Min((int)place, response.Count - 2);
            double light = double.Lerp(response[below], response[below + 1], place - below);
            table[grey] = (float)(255 * (light - response[0]) / (response[^1] - response[0]));
        }

        return table;
    }

    private static void Widen(Vector<ushort> values, float scale, Span<float> row)
    {
        Vector.Widen(values, out Vector<uint> low, out Vector<uint> high);
        (scale * Vector.ConvertToSingle(Vector.AsVectorInt32(low))).CopyTo(row);
        (scale * Vector.ConvertToSingle(Vector.AsVectorInt32(high))).CopyTo(row[Lanes.Count..]);
    }

    private void Linearize(ReadOnlySpan<byte> source, Span<float> row)
    {
        int x = 0;
        if (byteResponse is { } table)
        {
            for (; x < source.Length; x++)
            {
                row[x] = table[source[x]];
            }
        }

        for (; x <= source.Length - Vector<byte>.Count; x += Vector<byte>.Count)
        {
            Vector.Widen(new Vector<byte>(source[x..]), out Vector<ushort> low, out Vector<ushort> high);
            Widen(low, 1, row[x..]);
            Widen(high, 1, row[(x + Vector<ushort>.Count)..]);
        }

        for (; x < source.Length; x++)
        {
            row[x] = source[x];
        }
    }

    private void Linearize(ReadOnlySpan<ushort> source, Span<float> row)
    {
        const float Scale = 255f / ushort.MaxValue;
        int x = 0;
        for (; wordResponse is null && x <= source.Length - Vector<ushort>.Count; x += Vector<ushort>.Count)
        {
            Widen(new Vector<ushort>(source[x..]), Scale, row[x..]);
        }

        for (; x < source.Length; x++)
        {
            row[x] = wordResponse?[source[x]] ?? Scale * source[x];
        }
    }
}
