using Sparrow.Cameras;

namespace Sparrow.Simulation;

/// <summary>Turns light into grey levels: vignette, exposure, response, noise, and the auto exposure that follows from them.</summary>
internal sealed class Sensor(CameraCalibration calibration, double noise, int seed)
{
    private const int ResponseSteps = 1 << 14;
    private const double NominalExposure = 10;

    /// <summary>The mean share of white that auto exposure aims at, and that a radiance of 1 gives at the nominal exposure.</summary>
    private const double MidLevel = 0.3;

    private readonly float[]? vignette = calibration.Vignette?.ToArray();
    private readonly float[] response = Invert(calibration.InverseResponse ?? [0, 1]);
    private readonly Random random = new(seed);

    /// <summary>The exposure in milliseconds that auto exposure would choose next.</summary>
    public double AutoExposure { get; private set; } = NominalExposure;

    public byte[] Expose(ReadOnlySpan<float> radiance, double light, double exposure)
    {
        var pixels = new byte[radiance.Length];
        float gain = (float)(light * MidLevel * exposure / NominalExposure), amplitude = (float)noise;
        uint state = (uint)random.Next() | 1;
        double total = 0;
        for (int pixel = 0; pixel < pixels.Length; pixel++)
        {
            float level = float.MinNative(1, gain * radiance[pixel] * (vignette?[pixel] ?? 1));
            total += level;
            float grey = response[(int)(level * ResponseSteps + 0.5f)] + amplitude * Gaussian(ref state);
            pixels[pixel] = (byte)float.ClampNative(grey + 0.5f, 0, 255);
        }

        // Like a real camera, it goes only part of the way on each frame.
        double wanted = Math.Clamp(MidLevel * pixels.Length / total, 0.25, 4);
        AutoExposure = Math.Clamp(exposure * Math.Pow(wanted, 0.25), 0.05, 30);
        return pixels;
    }

    /// <summary>The sum of the four bytes of a xorshift generator: near enough to normal, at a fraction of the cost.</summary>
    private static float Gaussian(ref uint state)
    {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        int sum = (byte)state + (byte)(state >> 8) + (byte)(state >> 16) + (byte)(state >> 24);
        return (sum - 510) * (1 / 147.8f);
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

            greys[step] = 255 * (entry + (light - inverse[entry]) / (inverse[entry + 1] - inverse[entry])) / (inverse.Count - 1);
        }

        return greys;
    }
}
