using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Starting;

/// <summary>The start's points on one pyramid level, each tied to its neighbours and to a parent one level up.</summary>
internal sealed class StartLevel(int level, int capacity)
{
    private const int Neighbours = 10;
    private const float OwnShare = 0.2f;

    private readonly int[] neighbours = new int[capacity * Neighbours], parents = new int[capacity];
    private readonly List<SeenPoint> places = new(capacity);

    public PointSet Points { get; } = new(capacity);

    /// <summary>Selects the points, all at inverse depth 1. The level above must have been filled.</summary>
    public void Fill(Pyramid first, PixelSelector selector, StartLevel? above)
    {
        places.Clear();
        foreach (SelectedPixel pixel in selector.Select(first, level, capacity))
        {
            places.Add(new(pixel.X, pixel.Y, 1));
        }

        places.Sort((a, b) => (a.Y, a.X).CompareTo((b.Y, b.X)));
        Points.Clear();
        foreach ((int index, SeenPoint place) in places.Index())
        {
            Points.Add(place.X, place.Y, 1, targets: 1 << 1);
            NearestPoints.Find(places, place.X, place.Y, neighbours.AsSpan(index * Neighbours, Neighbours));
            NearestPoints.Find(above?.places ?? [], place.X / 2, place.Y / 2, parents.AsSpan(index, 1));
        }

        Points.ReadColours(first[level]);
    }

    /// <summary>Pulls each depth towards the median of its neighbours'.</summary>
    public void Regularize(float weight)
    {
        Span<float> around = stackalloc float[Neighbours];
        for (int index = 0; index < Points.Count; index++)
        {
            int count = 0;
            foreach (int neighbour in neighbours.AsSpan(index * Neighbours, Neighbours))
            {
                if (neighbour >= 0 && Points[neighbour].Inliers != 0)
                {
                    around[count++] = Points[neighbour].InverseDepth;
                }
            }

            Point point = Points[index];
            point.PriorValue = count < 3
                ? point.InverseDepth
                : OwnShare * point.InverseDepth + (1 - OwnShare) * Statistics.Median(around[..count]);
            point.PriorWeight = weight;
        }
    }

    /// <summary>The depth that a point's parent suggests, or null if that does not fit.</summary>
    public float? FromParent(int index, StartLevel above) =>
        parents[index] >= 0 && above.Points[parents[index]].Inliers != 0 ? above.Points[parents[index]].InverseDepth : null;

    /// <summary>Gives each parent the mean depth of its children that fit, weighted by their Hessians.</summary>
    public void PassUp(StartLevel above)
    {
        (float Sum, float Weight)[] children = new (float, float)[above.Points.Count];
        for (int index = 0; index < Points.Count && children.Length > 0; index++)
        {
            ref (float Sum, float Weight) child = ref children[parents[index]];
            child = (child.Sum + Points[index].Hessian * Points[index].InverseDepth, child.Weight + Points[index].Hessian);
        }

        foreach ((int index, (float sum, float weight)) in children.Index().Where(parent => parent.Item.Weight > 0))
        {
            above.Points[index].InverseDepth = sum / weight;
        }
    }
}
