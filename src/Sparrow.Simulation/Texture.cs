namespace Sparrow.Simulation;

/// <summary>
/// The pattern on every surface: overlapping patches of all sizes, which have the edges and corners of a real scene at any
/// distance. It repeats every ten metres, and is kept at every halving of its resolution so that far surfaces do not alias.
/// </summary>
internal static class Texture
{
    private const int Size = 1024;
    private const int LevelCount = 9;
    private const float TexelsPerMetre = 100;

    private static readonly float[][] Levels = BuildLevels();

    /// <summary>The reflectance around (u, v), averaged over a footprint. All are in metres.</summary>
    public static float Sample(float u, float v, float footprint)
    {
        // A float's bits are a piecewise linear logarithm, which is all that blending two levels needs.
        int bits = BitConverter.SingleToInt32Bits(float.ClampNative(footprint * TexelsPerMetre, 1, (1 << (LevelCount - 1)) - 1));
        int level = (bits >> 23) - 127;
        float blend = (bits & 0x7FFFFF) * (1f / 0x800000);
        return float.Lerp(Bilinear(level, u, v), Bilinear(level + 1, u, v), blend);
    }

    private static float Bilinear(int level, float u, float v)
    {
        float[] texels = Levels[level];
        int size = Size >> level, wrap = size - 1;
        float scale = size * (TexelsPerMetre / Size), x = u * scale - 0.5f, y = v * scale - 0.5f;
        float left = MathF.Floor(x), top = MathF.Floor(y);
        int column = float.ConvertToIntegerNative<int>(left) & wrap, row = float.ConvertToIntegerNative<int>(top) & wrap;
        int next = (column + 1) & wrap, upper = row * size, lower = ((row + 1) & wrap) * size;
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
        Array.Fill(texels, 0.5f);
        var random = new Random(1);
        for (int radius = 96; radius >= 3; radius /= 2)
        {
            for (int patch = 0; patch < Size * Size / ((8 + 80 / radius) * radius * radius); patch++)
            {
                PaintPatch(texels, random, radius * (0.7f + 0.7f * random.NextSingle()));
            }
        }

        return texels;
    }

    /// <summary>A translucent rectangle at any angle, with edges a texel and a half wide.</summary>
    private static void PaintPatch(float[] texels, Random random, float radius)
    {
        int centreX = random.Next(Size), centreY = random.Next(Size), reach = (int)(1.42f * radius) + 1;
        (float sine, float cosine) = MathF.SinCos(MathF.PI * random.NextSingle());
        float halfWidth = radius * (0.5f + 0.5f * random.NextSingle()), shade = random.NextSingle();
        for (int y = -reach; y <= reach; y++)
        {
            for (int x = -reach; x <= reach; x++)
            {
                float inside = MathF.Min(radius - MathF.Abs(x * cosine + y * sine), halfWidth - MathF.Abs(y * cosine - x * sine));
                ref float texel = ref texels[((centreY + y) & (Size - 1)) * Size + ((centreX + x) & (Size - 1))];
                texel = float.Lerp(texel, shade, 0.85f * Math.Clamp(0.5f + inside / 1.5f, 0, 1));
            }
        }
    }

    private static float[] Halve(float[] finer, int size)
    {
        ReadOnlySpan<float> weights = [0.125f, 0.375f, 0.375f, 0.125f];
        var texels = new float[size * size];
        int wrap = 2 * size - 1;
        for (int index = 0; index < texels.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, size);
            for (int tap = 0; tap < 16; tap++)
            {
                int y = (2 * row + tap / 4 - 1) & wrap, x = (2 * column + tap % 4 - 1) & wrap;
                texels[index] += weights[tap / 4] * weights[tap % 4] * finer[y * 2 * size + x];
            }
        }

        return texels;
    }
}
