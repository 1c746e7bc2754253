namespace Sparrow.Simulation;

/// <summary>How the pattern on every surface is painted.</summary>
internal sealed record TextureSettings
{
    public static TextureSettings Default { get; } = new();

    /// <summary>In texels: patches about two metres long, which still show from across a hall.</summary>
    public int LargestRadius { get; init; } = 96;

    /// <summary>In texels: the smallest patch that keeps its shape.</summary>
    public int SmallestRadius { get; init; } = 3;

    /// <summary>The area for each large patch, in squares of its radius. Patches then cover about a third.</summary>
    public int Sparseness { get; init; } = 8;

    /// <summary>Divided by the radius in texels and added to that, so that small patches do not bury the large.</summary>
    public int SmallPatchSparseness { get; init; } = 80;

    /// <summary>Radii run from this share of their nominal size to twice that, and so fill the octave.</summary>
    public float LeastRadiusShare { get; init; } = 0.7f;

    /// <summary>A patch's least width over its length. Thinner ones would be lines without corners.</summary>
    public float LeastAspect { get; init; } = 0.5f;

    /// <summary>Below 1, so that older edges show through a patch.</summary>
    public float Opacity { get; init; } = 0.85f;

    /// <summary>In texels: soft enough not to show the grid.</summary>
    public float EdgeWidth { get; init; } = 1.5f;
}
