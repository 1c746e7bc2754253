namespace Sparrow.Simulation;

/// <summary>
/// The pattern on every surface: overlapping patches of all sizes, which have the edges and corners of a real scene at any
/// distance. It repeats every ten metres, and is kept at every halving of its resolution so that far surfaces do not alias.
/// </summary>
internal static class Texture
{
    /// <summary>The shade under all patches, halfway from black to white.</summary>
    public const float MidShade = 0.5f;

    private const int Size = 1024;
    private const int LevelCount = 9;
    private const float TexelsPerMetre = 100;

    // The layout of a float.
    private const int MantissaBits = 23;
    private const int ExponentBias = 127;

    /// <summary>A square's half diagonal over its half side, rounded up.</summary>
    private const float Diagonal = 1.42f;

    private static readonly TextureSettings Settings = TextureSettings.Default;
    private static readonly float[][] Levels = BuildLevels();

    /// <summary>The reflectance around (u, v), averaged over a footprint. All are in metres.</summary>
    public static float Sample(float u, float v, float footprint)
    {
        // A float's bits are a piecewise linear logarithm, which is all that blending two levels needs.
        int bits = BitConverter.SingleToInt32Bits(float.ClampNative(footprint * TexelsPerMetre, 1, (1 << (LevelCount - 1)) - 1));
        int level = (bits >> MantissaBits) - ExponentBias;
        float blend = (bits & ((1 << MantissaBits) - 1)) * (1f / (1 << MantissaBits));
        return float.Lerp(Bilinear(level, u, v), Bilinear(level + 1, u, v), blend);
    }

    private static float Bilinear(int level, float u, float v)
    {
        float[] texels = Levels[level];
        int size = Size >> level;
        int wrap = size - 1;
        float scale = size * (TexelsPerMetre / Size);
        float x = u * scale - 0.5f;
        float y = v * scale - 0.5f;
        float left = MathF.Floor(x);
        float top = MathF.Floor(y);
        int column = float.ConvertToIntegerNative<int>(left) & wrap;
        int row = float.ConvertToIntegerNative<int>(top) & wrap;
        int next = (column + 1) & wrap;
        int upper = row * size;
        int lower = ((row + 1) & wrap) * size;
        return float.Lerp(
            float.Lerp(texels[upper + column], texels[upper + next], x - left),
            float.Lerp(texels[lower + column], texels[lower + next], x - left),
            y - top);
    }

    private static float[][] BuildLevels()
    {
        var levels = new float[LevelCount][];
        levels[0] = Paint();
        for (int level = 1; level < LevelCount; level++)
        {
            levels[level] = Halve(levels[level - 1], Size >> level);
        }

        return levels;
    }

    /// <summary>Large patches first, then ever smaller ones, each size covering less of the area.</summary>
    private static float[] Paint()
    {
        var texels = new float[Size * Size];
        Array.Fill(texels, MidShade);
        var random = new Random(1);
        for (int radius = Settings.LargestRadius; radius >= Settings.SmallestRadius; radius /= 2)
        {
            int areaPerPatch = (Settings.Sparseness + Settings.SmallPatchSparseness / radius) * radius * radius;
            for (int patch = 0; patch < Size * Size / areaPerPatch; patch++)
            {
                PaintPatch(texels, random, radius * (Settings.LeastRadiusShare + Settings.LeastRadiusShare * random.NextSingle()));
            }
        }

        return texels;
    }

    /// <summary>A translucent rectangle at any angle.</summary>
    private static void PaintPatch(float[] texels, Random random, float radius)
    {
        int centreX = random.Next(Size);
        int centreY = random.Next(Size);
        int reach = (int)(Diagonal * radius) + 1;
        float angle = MathF.PI * random.NextSingle();
        float sine = MathF.Sin(angle);
        float cosine = MathF.Cos(angle);
        float halfWidth = radius * (Settings.LeastAspect + (1 - Settings.LeastAspect) * random.NextSingle());
        float shade = random.NextSingle();
        for (int y = -reach; y <= reach; y++)
        {
            for (int x = -reach; x <= reach; x++)
            {
                float inside = MathF.Min(radius - MathF.Abs(x * cosine + y * sine), halfWidth - MathF.Abs(y * cosine - x * sine));
                ref float texel = ref texels[((centreY + y) & (Size - 1)) * Size + ((centreX + x) & (Size - 1))];
                texel = float.Lerp(texel, shade, Settings.Opacity * Math.Clamp(0.5f + inside / Settings.EdgeWidth, 0, 1));
            }
        }
    }

    /// <summary>With the binomial filter of four taps along each axis.</summary>
    private static float[] Halve(float[] finer, int size)
    {
        ReadOnlySpan<float> weights = [0.125f, 0.375f, 0.375f, 0.125f];
        var texels = new float[size * size];
        int wrap = 2 * size - 1;
        for (int index = 0; index < texels.Length; index++)
        {
            int row = index / size;
            int column = index % size;
            for (int tap = 0; tap < weights.Length * weights.Length; tap++)
            {
                int down = tap / weights.Length;
                int across = tap % weights.Length;
                int y = (2 * row + down - 1) & wrap;
                int x = (2 * column + across - 1) & wrap;
                texels[index] += weights[down] * weights[across] * finer[y * 2 * size + x];
            }
        }

        return texels;
    }
}
