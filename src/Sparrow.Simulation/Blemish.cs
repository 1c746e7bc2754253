using Sparrow.Cameras;

namespace Sparrow.Simulation;

/// <summary>A round spot that stays fixed in the image, and fades from its middle to its rim. Sizes are in pixels.</summary>
internal sealed record Blemish(double U, double V, double Radius)
{
    /// <summary>The share of the scene's light that it takes away at its middle.</summary>
    public double Opacity { get; init; }

    /// <summary>The radiance that it adds at its middle, whatever the room's light. The scene's is about 1.</summary>
    public double Glow { get; init; }

    /// <summary>Specks on the lens's cover.</summary>
    public static Blemish[] Dirt(Pinhole sensor, int count = 30, double radius = 6, double opacity = 0.8, int seed = 0) =>
        Scatter(new(0, 0, radius) { Opacity = opacity }, sensor, count, seed);

    /// <summary>The dots of a depth camera's projector, which sits so close to the lens that they do not move.</summary>
    public static Blemish[] Dots(Pinhole sensor, int count = 600, double radius = 2, double glow = 2, int seed = 0) =>
        Scatter(new(0, 0, radius) { Glow = glow }, sensor, count, seed);

    /// <summary>Changes the light at each pixel, given row by row.</summary>
    public void Apply(Span<float> radiance, Pinhole sensor)
    {
        int right = Math.Min((int)(U + Radius), sensor.Width - 1);
        int bottom = Math.Min((int)(V + Radius), sensor.Height - 1);
        for (int y = Math.Max((int)(V - Radius), 0); y <= bottom; y++)
        {
            for (int x = Math.Max((int)(U - Radius), 0); x <= right; x++)
            {
                double outwards = double.Hypot(x - U, y - V) / Radius;
                double strength = Math.Max(1 - outwards * outwards, 0);
                ref float light = ref radiance[y * sensor.Width + x];
                light = (float)((1 - strength * Opacity) * light + strength * Glow);
            }
        }
    }

    private static Blemish[] Scatter(Blemish model, Pinhole sensor, int count, int seed)
    {
        Random random = new(seed);
        return [.. Enumerable.Range(0, count)
            .Select(_ => model with { U = sensor.Width * random.NextDouble(), V = sensor.Height * random.NextDouble() })];
    }
}
