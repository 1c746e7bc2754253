using System.Numerics;
using Sparrow.Images;

namespace Sparrow.Mapping;

/// <summary>A selected pixel whose depth is still being searched for.</summary>
internal struct Candidate
{
    public float X, Y;
    public PerPixel<float> Intensities;

    /// <summary>The structure tensor: the sum of ∇I ∇Iᵀ over the pattern.</summary>
    public float Gxx, Gxy, Gyy;

    /// <summary>The interval that holds its inverse depth.</summary>
    public float MinInverseDepth, MaxInverseDepth;

    /// <summary>How long that interval was in the last frame, in pixels along the epipolar line.</summary>
    public float SegmentLength;

    /// <summary>The energy of the second-best match over that of the best.</summary>
    public float Quality;

    /// <summary>That of its <see cref="SelectedPixel"/>.</summary>
    public int Spacing;

    /// <summary>Whether the last search found no match.</summary>
    public bool WasMissed;

    /// <summary>Whether it has left the view, or has been missed twice in a row.</summary>
    public bool IsGone;

    public readonly bool IsBounded => float.IsFinite(MaxInverseDepth);

    public readonly float MiddleInverseDepth => (MinInverseDepth + MaxInverseDepth) / 2;

    /// <summary>A candidate at any depth, or none if its pattern holds an invalid pixel.</summary>
    public static unsafe Candidate? At(SelectedPixel pixel, FloatImage image)
    {
        static int Whole(float offset) => float.ConvertToIntegerNative<int>(offset);

        Candidate made = new()
        {
            X = pixel.X,
            Y = pixel.Y,
            MaxInverseDepth = float.PositiveInfinity,
            SegmentLength = float.PositiveInfinity,
            Quality = float.MaxValue,
            Spacing = pixel.Spacing,
        };
        float sum = 0;
        float xx = 0;
        float xy = 0;
        float yy = 0;
        int stride = image.Stride;
        for (int index = 0; index < Pattern.Size; index++)
        {
            float* at = image.Pixels + (pixel.Y + Whole(Pattern.Y[index])) * stride + pixel.X + Whole(Pattern.X[index]);
            float dx = 0.5f * (at[1] - at[-1]);
            float dy = 0.5f * (at[stride] - at[-stride]);
            made.Intensities[index] = *at;
            sum += *at;
            xx += dx * dx;
            xy += dx * dy;
            yy += dy * dy;
        }

        return float.IsNaN(sum + xx + yy) ? null : made with { Gxx = xx, Gxy = xy, Gyy = yy };
    }

    /// <summary>The energy of the pattern's gradients along a unit direction.</summary>
    public readonly float GradientEnergyAlong(Vector2 direction) =>
        Gxx * direction.X * direction.X + 2 * Gxy * direction.X * direction.Y + Gyy * direction.Y * direction.Y;
}
