using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Tracking;

/// <summary>Decides when the view has changed enough for a new keyframe.</summary>
internal sealed class KeyframeRule
{
    /// <summary>Of the flow without rotation and with it, each over the image's width plus height; and of the change of log gain.</summary>
    private const double TranslationWeight = 30, FlowWeight = 15, GainWeight = 2;

    private int keyframeNumber = -1;
    private double firstError;

    public void Reset() => keyframeNumber = -1;

    public bool IsDue(TrackingReference reference, in Alignment alignment)
    {
        if (keyframeNumber != reference.KeyframeNumber)
        {
            (keyframeNumber, firstError) = (reference.KeyframeNumber, alignment.Fit.Error);
        }

        Pose pose = alignment.FrameFromKeyframe.Pose;
        double parallax = Math.Max(Flow(reference, pose with { Rotation = Rotation.Identity }), EvenParallax(reference, pose.Translation));
        double motion = (TranslationWeight * parallax + FlowWeight * Flow(reference, pose)) / reference.Camera.Extent();

        // While the camera stands still, a rising error is something passing by, which must not enter the map.
        return motion + GainWeight * Math.Abs(alignment.FrameFromKeyframe.Brightness.LogGain) > 1
            || (alignment.Fit.Error > 2 * firstError && motion > 0.25);
    }

    /// <summary>
    /// The parallax that points all over the image would show at the typical depth. A camera that backs away has its
    /// points near the epipole, where they barely move while all around them is new.
    /// </summary>
    private static double EvenParallax(TrackingReference reference, Vector3d translation)
    {
        Pinhole camera = reference.Camera;
        double radius = double.Hypot(camera.Width, camera.Height) / Math.Sqrt(12);
        Vector3d flow = new(camera.Fx * translation.X, camera.Fy * translation.Y, radius * translation.Z);
        return reference.TypicalInverseDepth * flow.Length;
    }

    /// <summary>The root mean square of how far a motion moves the reference's points, in pixels.</summary>
    private static double Flow(TrackingReference reference, Pose frameFromKeyframe)
    {
        Warp warp = new(frameFromKeyframe, reference.Camera);
        (double sum, int count) = (0, 0);
        for (int index = 0; index < reference.Points.Count; index += 8, count++)
        {
            SeenPoint point = reference.Points[index];
            Vector3 q = warp.Apply(point.X, point.Y, point.InverseDepth);
            sum += Math.Min((new Vector2(q.X, q.Y) / Math.Max(q.Z, 1e-3f) - new Vector2(point.X, point.Y)).LengthSquared(), 200 * 200);
        }

        return Math.Sqrt(sum / Math.Max(count, 1));
    }
}
