using System.Runtime.InteropServices;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Places the window in the odom frame, and reports its points there.</summary>
internal sealed class MapOutput(SlidingWindow window, IMapListener? listener)
{
    private readonly List<MapPoint> points = new(window.MaxPoints);

    /// <summary>One pose in both frames. The map grows and shrinks about it, so a new scale leaves the past in place.</summary>
    private Pose odomFromPivot = Pose.Identity, pivotFromWorld = Pose.Identity;
    private double scale = 1;

    public void Anchor(Pose odomFromCamera, Pose cameraFromWorld) => (odomFromPivot, pivotFromWorld) = (odomFromCamera, cameraFromWorld);

    /// <summary>Applies a new scale to the way since the last call.</summary>
    /// <returns>The newest keyframe's pose in the odom frame.</returns>
    public Pose Advance(double newScale)
    {
        scale = newScale;
        Anchor(OdomFrom(window.Newest), window.Newest.State.CameraFromWorld);
        return odomFromPivot;
    }

    public void ReportWindow()
    {
        if (listener is { WantsWindow: true })
        {
            points.Clear();
            foreach (Keyframe host in window)
            {
                Collect(host, host.Points);
            }

            listener.WindowChanged(window.Newest.Frame.Moment.Stamp, CollectionsMarshal.AsSpan(points));
        }
    }

    public void ReportFinished(Keyframe host, PointSet finished)
    {
        points.Clear();
        Collect(host, finished);
        if (points.Count > 0)
        {
            listener?.PointsFinished(host.Frame.Moment.Stamp, CollectionsMarshal.AsSpan(points));
        }
    }

    private Pose OdomFrom(Keyframe keyframe) => odomFromPivot * (pivotFromWorld * keyframe.State.WorldFromCamera).Scaled(scale);

    /// <summary>Leaves out points whose depth is not known to about 5 %, given a few grey levels of noise.</summary>
    private void Collect(Keyframe host, PointSet set)
    {
        const float LeastRelativeHessian = 6 * 6 / (0.05f * 0.05f);
        Pose odomFromHost = OdomFrom(host);
        for (int index = 0; index < set.Count && listener is not null; index++)
        {
            Point point = set[index];
            if (point.Hessian * point.InverseDepth * point.InverseDepth > LeastRelativeHessian)
            {
                Vector3d position = odomFromHost * (scale / point.InverseDepth * window.Camera.Ray(point.X, point.Y));
                points.Add(new((float)position.X, (float)position.Y, (float)position.Z, point.Colour));
            }
        }
    }
}
