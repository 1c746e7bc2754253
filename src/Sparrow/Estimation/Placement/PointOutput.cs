using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Mapping;

namespace Sparrow.Estimation.Placement;

/// <summary>Hands the map's points to the listener, in the odom frame.</summary>
internal sealed class PointOutput(KeyframeChain chain, IMapListener listener, int maxPoints)
{
    /// <summary>The points of the window, and those that have left it but have not been handed over. Both in the map's own frame.</summary>
    private readonly List<ReportedPoint> active = new(maxPoints);
    private readonly List<ReportedPoint> marginalized = new(maxPoints);
    private readonly List<MapPoint> placed = new(maxPoints);
    private long newestStamp;

    public void Add(KeyframeReport report)
    {
        newestStamp = report.Header.Stamp;
        active.Clear();
        AddInWorld(report.ActivePoints, report.Poses[^1].WorldFromCamera, active);
        AddInWorld(report.MarginalizedPoints, report.Poses[^1].WorldFromCamera, marginalized);
    }

    /// <param name="isScaleSettled">False to hold back the finished points, which could not be moved again.</param>
    public void Publish(bool isScaleSettled)
    {
        if (listener.WantsWindow)
        {
            listener.WindowChanged(newestStamp, Place(CollectionsMarshal.AsSpan(active)));
        }

        if (isScaleSettled)
        {
            Finish(marginalized);
        }
    }

    /// <summary>The map has ended.</summary>
    public void FinishAll()
    {
        Finish(marginalized);
        Finish(active);
    }

    private static void AddInWorld(List<ReportedPoint> points, Pose worldFromNewest, List<ReportedPoint> list)
    {
        foreach (ReportedPoint point in points)
        {
            list.Add(point with { Position = worldFromNewest * point.Position });
        }
    }

    /// <summary>Hands points over host by host, and forgets them.</summary>
    private void Finish(List<ReportedPoint> points)
    {
        int first = 0;
        for (int end = 1; end <= points.Count; end++)
        {
            if (end == points.Count || points[end].HostStamp != points[first].HostStamp)
            {
                listener.PointsFinished(points[first].HostStamp, Place(CollectionsMarshal.AsSpan(points)[first..end]));
                first = end;
            }
        }

        points.Clear();
    }

    private ReadOnlySpan<MapPoint> Place(ReadOnlySpan<ReportedPoint> points)
    {
        placed.Clear();
        foreach (ReportedPoint point in points)
        {
            Vector3d position = chain.OdomFromWorld(point.Position);
            placed.Add(new((float)position.X, (float)position.Y, (float)position.Z, point.Intensity));
        }

        return CollectionsMarshal.AsSpan(placed);
    }
}
