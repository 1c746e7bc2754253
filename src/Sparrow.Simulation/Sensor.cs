using Sparrow.Cameras;

namespace Sparrow.Simulation;

/// <summary>Turns light into grey levels: vignette, exposure, response, noise, and the auto exposure that follows from them.</summary>
internal sealed class Sensor(CameraCalibration calibration, double noise, int seed)
{
    /// <summary>Entries of the response's table: enough to tell the darkest grey levels of a gamma curve apart.</summary>
    private const int ResponseSteps = 1 << 14;

    // Of the sum of four random bytes: 4 · 255 / 2, and √(4 · (256² − 1) / 12).
    private const int ByteSumMean = 510;
    private const float ByteSumDeviation = 147.8f;

    private static readonly ExposureSettings Settings = ExposureSettings.Default;

    private readonly float[]? vignette = calibration.Vignette?.ToArray();
    private readonly float[] response = Invert(calibration.InverseResponse ?? [0, 1]);
    private readonly Random random = new(seed);

    /// <summary>The exposure in milliseconds that auto exposure would choose next.</summary>
    public double AutoExposure { get; private set; } = Settings.NominalExposure;

    public byte[] Expose(ReadOnlySpan<float> radiance, double light, double exposure)
    {
        var pixels = new byte[radiance.Length];
        float gain = (float)(light * Settings.MidLevel * exposure / Settings.NominalExposure);
        float amplitude = (float)noise;
        uint state = (uint)random.Next() | 1;
        double total = 0;
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            float level = float.MinNative(1, gain * radiance[pixel] * (vignette?[pixel] ?? 1));
            total += level;
            float grey = response[(int)(level * ResponseSteps + 0.5f)] + amplitude * Gaussian(ref state);
            pixels[pixel] = (byte)float.ClampNative(grey + 0.5f, 0, byte.MaxValue);
        }

        double wanted = Settings.MidLevel * pixels.Length / total;
        double correction = Math.Clamp(wanted, 1 / Settings.LargestCorrection, Settings.LargestCorrection);
        double next = exposure * Math.Pow(correction, Settings.CorrectionPerFrame);
        AutoExposure = Math.Clamp(next, Settings.ShortestExposure, Settings.LongestExposure);
        return pixels;
    }

    /// <summary>The sum of the four bytes of Marsaglia's xorshift32: near enough to normal, at a fraction of the cost.</summary>
    private static float Gaussian(ref uint state)
    {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        int sum = (byte)state + (byte)(state >> 8) + (byte)(state >> 16) + (byte)(state >> 24);
        return (sum - ByteSumMean) * (1 / ByteSumDeviation);
    }

    /// <summary>The grey level for evenly spaced amounts of light, from none to white.</summary>
    private static float[] Invert(IReadOnlyList<float> inverse)
    {
        var greys = new float[ResponseSteps + 1];
        int entry = 0;
        for (int step = 0; step <= ResponseSteps; step++)
        {
            float light = float.Lerp(inverse[0], inverse[^1], (float)step / ResponseSteps);
            while (entry < inverse.Count - 2 && inverse[entry + 1] <= light)
            {
                entry++;
            }

            float place = entry + (light - inverse[entry]) / (inverse[entry + 1] - inverse[entry]);
            greys[step] = byte.MaxValue * place / (inverse.Count - 1);
        }

        return greys;
    }
}
