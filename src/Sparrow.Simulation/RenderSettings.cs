namespace Sparrow.Simulation;

/// <summary>How a room is turned into light at each pixel.</summary>
internal sealed record RenderSettings
{
    public static RenderSettings Default { get; } = new();

    /// <summary>In pixels: the side of the blocks for which boxes are culled. Few boxes can be seen in one.</summary>
    public int TileSize { get; init; } = 16;

    /// <summary>The factor by which a tile's cone is widened, since a lens bends its edges out beyond its corners.</summary>
    public float TileConeMargin { get; init; } = 1.2f;

    /// <summary>The most steps to find a pixel's ray. A pixel that needs more has none.</summary>
    public int NewtonIterations { get; init; } = 30;

    /// <summary>In focal lengths: below the precision of the floats that hold a ray.</summary>
    public double NewtonTolerance { get; init; } = 1e-8;

    /// <summary>In focal lengths, for a lens's numerical Jacobian: small against its curvature, large against rounding.</summary>
    public double DifferenceStep { get; init; } = 1e-6;

    /// <summary>In pixels: the width over which a good lens spreads a point.</summary>
    public float Blur { get; init; } = 1.25f;

    /// <summary>For faces seen along −x, +x, −y, +y, −z and +z. They differ, so that blank faces meet in visible edges.</summary>
    public float[] SideLighting { get; init; } = [0.6f, 1, 1.3f, 0.5f, 0.8f, 1.1f];

    /// <summary>In metres: how far the texture is shifted from one face to the next, so that no two look alike.</summary>
    public float FaceShiftU { get; init; } = 3.71f;

    /// <summary>In metres: the same along the texture's other axis.</summary>
    public float FaceShiftV { get; init; } = 5.93f;

    /// <summary>The radiance of black paint, which still reflects a little.</summary>
    public float DarkestRadiance { get; init; } = 0.1f;

    /// <summary>What white paint adds. The shade is squared first, for contrast; this brings the mean near 1.</summary>
    public float RadianceRange { get; init; } = 2.8f;
}
