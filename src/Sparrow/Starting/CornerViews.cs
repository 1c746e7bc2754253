using Sparrow.Geometry;

namespace Sparrow.Starting;

/// <summary>Corners that have been followed through a few views.</summary>
/// <param name="Rays">For each view, the ray of each corner.</param>
/// <param name="Shapes">Of each corner's patch.</param>
/// <param name="Weights">
/// For each corner, one over the number in its neighbourhood, scaled to a mean of 1. So a part of the image counts by its area: someone
/// in patterned clothes can have half of the corners in a tenth of the image.
/// </param>
internal sealed record CornerViews(Vector3d[][] Rays, CornerShape[] Shapes, double[] Weights)
{
    public int Count => Shapes.Length;

    public IEnumerable<int> All => Enumerable.Range(0, Count);

    /// <param name="tracks">For each view, the ray of each corner. One that is lost in the last view is left out.</param>
    /// <param name="shapes">Of all those corners.</param>
    /// <param name="neighbourhood">Its radius, in focal lengths.</param>
    public static CornerViews Of(IReadOnlyList<Vector3d?[]> tracks, CornerShape[] shapes, double neighbourhood)
    {
        int[] alive = [.. Enumerable.Range(0, shapes.Length).Where(corner => tracks[^1][corner] is not null)];
        Vector3d[][] rays = [.. tracks.Select(view => Array.ConvertAll(alive, corner => view[corner].GetValueOrDefault()))];
        double[] areas = Array.ConvertAll(rays[0], ray => 1.0 / rays[0].Count(other => (other - ray).Length <= neighbourhood));
        double scale = areas.Length / areas.Sum();
        return new(rays, Array.ConvertAll(alive, corner => shapes[corner]), Array.ConvertAll(areas, area => scale * area));
    }

    public CornerViews Only(int[] corners) => new(
        Array.ConvertAll(Rays, view => Array.ConvertAll(corners, corner => view[corner])),
        Array.ConvertAll(corners, corner => Shapes[corner]),
        Array.ConvertAll(corners, corner => Weights[corner]));

    public double WeightOf(IEnumerable<int> corners) => corners.Sum(corner => Weights[corner]);
}
