using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Starting;

/// <summary>The start's points on one pyramid level, each tied to its neighbours and to a parent one level up.</summary>
internal sealed class StartLevel(int level, int capacity, StartSettings settings)
{
    /// <summary>Indices of points on this level, or −1 for none.</summary>
    private readonly int[] neighbours = new int[capacity * settings.Neighbours];

    /// <summary>Indices of points on the level above, or −1 for none.</summary>
    private readonly int[] parents = new int[capacity];

    /// <summary>The points' pixels, sorted by row.</summary>
    private readonly List<SeenPoint> pixels = new(capacity);

    public PointSet Points { get; } = new(capacity);

    /// <summary>Selects the points, all at inverse depth 1. The level above must have been filled.</summary>
    public void Fill(Pyramid first, PixelSelector selector, StartLevel? above)
    {
        pixels.Clear();
        foreach (SelectedPixel pixel in selector.Select(first, level, capacity))
        {
            pixels.Add(new(pixel.X, pixel.Y, 1));
        }

        pixels.Sort((a, b) => (a.Y, a.X).CompareTo((b.Y, b.X)));
        Points.Clear();
        foreach ((int index, SeenPoint pixel) in pixels.Index())
        {
            Points.Add(pixel.X, pixel.Y, 1, targets: 1 << PhotometricStart.Target);
            NearestPoints.Find(pixels, pixel.X, pixel.Y, NeighboursOf(index));
            NearestPoints.Find(above?.pixels ?? [], pixel.X / 2, pixel.Y / 2, parents.AsSpan(index, 1));
        }

        Points.ReadIntensities(first[level]);
    }

    /// <summary>Gives each depth a prior that pulls it towards the median of its neighbours'.</summary>
    public void TieToNeighbours()
    {
        Span<float> around = stackalloc float[settings.Neighbours];
        for (int index = 0; index < Points.Count; index++)
        {
            int count = 0;
            foreach (int neighbour in NeighboursOf(index))
            {
                if (neighbour >= 0 && Points[neighbour].Inliers != 0)
                {
                    around[count++] = Points[neighbour].InverseDepth;
                }
            }

            Point point = Points[index];
            point.PriorValue = count < settings.FewestNeighbours
                ? point.InverseDepth
                : settings.OwnDepthShare * point.InverseDepth + (1 - settings.OwnDepthShare) * Statistics.Median(around[..count]);
            point.PriorWeight = settings.NeighbourWeight;
        }
    }

    /// <summary>The depth that a point's parent suggests, or null if that does not fit.</summary>
    public float? FromParent(int index, StartLevel above) =>
        parents[index] >= 0 && above.Points[parents[index]].Inliers != 0 ? above.Points[parents[index]].InverseDepth : null;

    /// <summary>Gives each parent the mean depth of its children that fit, weighted by their Hessians.</summary>
    public void PassUp(StartLevel above)
    {
        float[] sums = new float[above.Points.Count];
        float[] weights = new float[above.Points.Count];
        for (int index = 0; index < Points.Count; index++)
        {
            if (parents[index] >= 0)
            {
                sums[parents[index]] += Points[index].Hessian * Points[index].InverseDepth;
                weights[parents[index]] += Points[index].Hessian;
            }
        }

        for (int parent = 0; parent < sums.Length; parent++)
        {
            if (weights[parent] > 0)
            {
                above.Points[parent].InverseDepth = sums[parent] / weights[parent];
            }
        }
    }

    private Span<int> NeighboursOf(int index) => neighbours.AsSpan(index * settings.Neighbours, settings.Neighbours);
}
