using System.Numerics;
using Sparrow.Images;

namespace Sparrow.Mapping;

/// <summary>A selected pixel whose depth is still being searched for.</summary>
internal struct Candidate
{
    public float X, Y;
    public PerPixel<float> Colours;

    /// <summary>The sum of ∇I ∇Iᵀ over the pattern.</summary>
    public float Gxx, Gxy, Gyy;

    /// <summary>The interval that holds its inverse depth.</summary>
    public float Far, Near;

    /// <summary>How long that interval was in the last frame, in pixels.</summary>
    public float Length;

    /// <summary>The energy of the second-best match over that of the best.</summary>
    public float Quality;

    public int Spacing;

    /// <summary>Whether the last search found no match.</summary>
    public bool Missed;

    /// <summary>Whether it has left the view, or has been missed twice in a row.</summary>
    public bool IsGone;

    public readonly bool IsBounded => float.IsFinite(Near);

    /// <summary>A candidate at any depth, or none if its pattern holds an invalid pixel.</summary>
    public static Candidate? At(SelectedPixel pixel, FloatImage image)
    {
        Candidate made = new() { X = pixel.X, Y = pixel.Y, Spacing = pixel.Spacing, Quality = float.MaxValue };
        made.Near = made.Length = float.PositiveInfinity;
        float colours = 0;
        for (int index = 0; index < Pattern.Size; index++)
        {
            (int x, int y) = (pixel.X + (int)Pattern.X[index], pixel.Y + (int)Pattern.Y[index]);
            Vector2 gradient = image.Gradient(x, y);
            colours += made.Colours[index] = image[x, y];
            made.Gxx += gradient.X * gradient.X;
            made.Gxy += gradient.X * gradient.Y;
            made.Gyy += gradient.Y * gradient.Y;
        }

        return float.IsNaN(colours + made.Gxx + made.Gyy) ? null : made;
    }
}
