namespace Sparrow.Images;

/// <summary>How the pixels that may become points are chosen.</summary>
internal sealed record SelectionSettings
{
    /// <summary>In grey levels per pixel: how far a gradient must exceed its region's median. DSO's 7, as smoothing lowers it.</summary>
    public float ThresholdOverMedian { get; init; } = 5;

    /// <summary>In pixels, between the rows that give a region's median. It is wanted only to a whole grey level.</summary>
    public int MedianStep { get; init; } = 8;

    /// <summary>
    /// The threshold's factor for cells of 1, 2 and 4 times the size, so that weak texture gets points too. DSO's values.
    /// </summary>
    public IReadOnlyList<float> TierThresholds { get; init; } = [1, 0.87f, 0.65f];

    /// <summary>In pixels: about right for a working image of the usual size. Later images adapt it.</summary>
    public float FirstCellSize { get; init; } = 8;

    /// <summary>In pixels. Closer points would share most of their patterns.</summary>
    public float SmallestCellSize { get; init; } = 2;

    /// <summary>In pixels: two regions. Larger cells would leave parts of the image without points.</summary>
    public float LargestCellSize { get; init; } = 64;

    /// <summary>Pixels found for each one wanted. A surplus can be thinned, but a shortfall cannot be filled.</summary>
    public float AimedSurplus { get; init; } = 1.1f;

    /// <summary>The count falls a little more slowly than the square of the cell size, for which this would be ½.</summary>
    public float CellSizeExponent { get; init; } = 0.6f;

    /// <summary>Pixels found for each one wanted, below which another pass is worth its time.</summary>
    public float LeastSurplus { get; init; } = 0.7f;

    /// <summary>Pixels found for each one wanted, above which thinning at random would spoil the even spread.</summary>
    public float MostSurplus { get; init; } = 2;

    /// <summary>Passes over one image. It bounds the time after a sudden change of scene.</summary>
    public int MostPasses { get; init; } = 3;
}
