using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Turns what the sensor read into light, <c>I = G⁻¹(pixel) / V</c>, with G⁻¹ scaled to 0–255.</summary>
internal sealed unsafe class PhotometricCorrection
{
    private const int White = byte.MaxValue;

    private readonly ImageSettings settings;
    /// <summary>G⁻¹ for each grey level of 8 bits, and of 16; null for a linear sensor.</summary>
    private readonly float[]? byteResponse;
    private readonly float[]? wordResponse;

    /// <summary>1 / V for each pixel, and NaN for a masked one; null with neither vignette nor mask.</summary>
    private readonly float[]? gains;

    public PhotometricCorrection(CameraCalibration calibration, ImageSettings settings)
    {
        this.settings = settings;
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
                bool isUsed = vignette >= settings.DarkestVignette && (calibration.Mask?[pixel] ?? true);
                gains[pixel] = isUsed ? 1 / vignette : float.NaN;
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
        float[] slopes = new float[White + 1];
        if (byteResponse is null)
        {
            Array.Fill(slopes, 1);
            return slopes;
        }

        int reach = settings.ResponseSlopeReach;
        int grey = reach;
        for (int light = 0; light < slopes.Length; light++)
        {
            while (grey < White - reach && byteResponse[grey] < light)
            {
                grey++;
            }

            float rise = byteResponse[grey + reach] - byteResponse[grey - reach];
            slopes[light] = 2 * reach / Math.Max(rise, settings.LeastResponseRise);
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
            ref float rowGains = ref gains[first];
            for (int x = 0; x < row.Length; x += Lanes.Count)
            {
                *blocks *= Vector.LoadUnsafe(ref rowGains, (nuint)x);
                blocks++;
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
            table[grey] = (float)(White * (light - response[0]) / (response[^1] - response[0]));
        }

        return table;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Widen(Vector<ushort> values, float scale, Span<float> row)
    {
        Vector.Widen(values, out Vector<uint> low, out Vector<uint> high);
        (scale * Vector.ConvertToSingle(Vector.AsVectorInt32(low))).CopyTo(row);
        (scale * Vector.ConvertToSingle(Vector.AsVectorInt32(high))).CopyTo(row[Lanes.Count..]);
    }

    /// <summary>Four at a time and with no range checks, which would take as long as the loads.</summary>
    private static void LookUp(float[] byteTable, ReadOnlySpan<byte> source, Span<float> row)
    {
        fixed (float* table = byteTable, lights = row)
        fixed (byte* greys = source)
        {
            nint x = 0;
            for (; x <= source.Length - 4; x += 4)
            {
                lights[x] = table[greys[x]];
                lights[x + 1] = table[greys[x + 1]];
                lights[x + 2] = table[greys[x + 2]];
                lights[x + 3] = table[greys[x + 3]];
            }

            for (; x < source.Length; x++)
            {
                lights[x] = table[greys[x]];
            }
        }
    }

    private void Linearize(ReadOnlySpan<byte> source, Span<float> row)
    {
        if (byteResponse is { } table)
        {
            LookUp(table, source, row);
            return;
        }

        int x = 0;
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
        if (wordResponse is { } table)
        {
            for (int column = 0; column < source.Length; column++)
            {
                row[column] = table[source[column]];
            }

            return;
        }

        const float Scale = (float)White / ushort.MaxValue;
        int x = 0;
        for (; x <= source.Length - Vector<ushort>.Count; x += Vector<ushort>.Count)
        {
            Widen(new Vector<ushort>(source[x..]), Scale, row[x..]);
        }

        for (; x < source.Length; x++)
        {
            row[x] = Scale * source[x];
        }
    }
}
