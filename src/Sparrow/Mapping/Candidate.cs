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
    public static Candidate? At(SelectedPixel pixel, FloatImage image)
    {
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
        for (int index = 0; index < Pattern.Size; index++)
        {
            int x = pixel.X + (int)Pattern.X[index];
            int y = pixel.Y + (int)Pattern.Y[index];
            Vector2 gradient = image.Gradient(x, y);
            made.Intensities[index] = image[x, y];
            made.Gxx += gradient.X * gradient.X;
            made.Gxy += gradient.X * gradient.Y;
            made.Gyy += gradient.Y * gradient.Y;
            sum += image[x, y];
        }

        return float.IsNaN(sum + made.Gxx + made.Gyy) ? null : made;
    }

    /// <summary>The energy of the pattern's gradients along a unit direction.</summary>
    public readonly float GradientEnergyAlong(Vector2 direction) =>
        Gxx * direction.X * direction.X + 2 * Gxy * direction.X * direction.Y + Gyy * direction.Y * direction.Y;
}
