using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Sensors;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>A point in the axes of the newest keyframe, in the map's unit, and the stamp of the keyframe that hosts it.</summary>
internal readonly record struct ReportedPoint(long HostStamp, Vector3d Position, float Intensity);

/// <summary>A keyframe's pose in its map.</summary>
internal readonly record struct KeyframePose(int Number, Pose WorldFromCamera);

/// <summary>
/// What the mapper knows after it has added a keyframe, in the map's own frame and unit. It is a copy, handed over whole, so
/// that the later stages never look into the window.
/// </summary>
internal sealed class KeyframeReport(int maxPoints, MappingSettings settings)
{
    public int Number { get; set; }

    public FrameHeader Header { get; set; }

    /// <summary>The previous keyframe from this one, as the tracker found it.</summary>
    public Pose PreviousFromTracked { get; set; }

    /// <summary>The previous keyframe from this one, as the window has found it.</summary>
    public Pose PreviousFromCamera { get; set; }

    /// <summary>The camera, with the intrinsics as they are estimated now.</summary>
    public Pinhole Camera { get; set; }

    /// <summary>Whether the window has had to change the calibration's intrinsics by much.</summary>
    public bool HasMendedLens { get; set; }

    /// <summary>The share by which the window has changed the calibration's focal length.</summary>
    public double FocalChange { get; set; }

    public float TypicalInverseDepth { get; set; }

    /// <inheritdoc cref="Tracking.TrackingReference.HasGuessedDepths"/>
    public bool HasGuessedDepths { get; set; }

    /// <inheritdoc cref="EpipolarCheck.HasFailed"/>
    public bool MissesCorners { get; set; }

    /// <summary>Of the points in view of this keyframe, the share that fit it.</summary>
    public double InlierShare { get; set; }

    /// <summary>The points that fit this keyframe, as it sees them.</summary>
    public List<SeenPoint> PointsInView { get; } = new(maxPoints);

    /// <summary>The poses of the window's keyframes and of those that still follow it. This keyframe's is the last.</summary>
    public List<KeyframePose> Poses { get; } = new(2 * settings.SmoothingLag);

    /// <summary>The well-known points that are still being optimised.</summary>
    public List<ReportedPoint> ActivePoints { get; } = new(maxPoints);

    /// <summary>The well-known points that have just left the window, host by host.</summary>
    public List<ReportedPoint> MarginalizedPoints { get; } = new(maxPoints);

    /// <summary>Adds those of a host's points to a list whose depth is known well enough to publish.</summary>
    public static void Collect(SlidingWindow window, Keyframe host, PointSet points, List<ReportedPoint> list, MappingSettings settings)
    {
        float ratio = settings.ResidualNoise / settings.LargestPublishedDepthError;
        Pose newestFromHost = window.Newest.State.CameraFromWorld * host.State.WorldFromCamera;
        Pinhole camera = window.Camera;
        long stamp = host.Frame.Header.Stamp;
        for (int index = 0; index < points.Count; index++)
        {
            Point point = points[index];
            if (point.Hessian * point.InverseDepth * point.InverseDepth > ratio * ratio)
            {
                list.Add(new(stamp, newestFromHost * (1 / point.InverseDepth * camera.Ray(point.X, point.Y)), point.Intensity));
            }
        }
    }
}
