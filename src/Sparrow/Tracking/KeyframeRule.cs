using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;

namespace Sparrow.Tracking;

/// <summary>Decides when the view has changed enough for a new keyframe.</summary>
internal sealed class KeyframeRule(TrackingSettings settings)
{
    private int? keyframeNumber;

    /// <summary>The error of the first frame that was tracked on that keyframe.</summary>
    private double firstError;

    public void Reset() => keyframeNumber = null;

    public bool IsDue(TrackingReference reference, in Alignment alignment)
    {
        if (keyframeNumber != reference.KeyframeNumber)
        {
            keyframeNumber = reference.KeyframeNumber;
            firstError = alignment.Fit.Error;
        }

        Pose pose = alignment.FrameFromKeyframe.Pose;
        double parallax = Math.Max(Flow(reference, pose with { Rotation = Rotation.Identity }), EvenParallax(reference, pose.Translation));
        double motion = (settings.ParallaxWeight * parallax + settings.FlowWeight * Flow(reference, pose)) / reference.Camera.Extent();
        double light = settings.GainWeight * Math.Abs(alignment.FrameFromKeyframe.Brightness.LogGain);
        bool errorHasGrown = alignment.Fit.Error > settings.ErrorGrowth * firstError;
        return motion + light > 1 || (errorHasGrown && motion > settings.LeastMotionForErrorGrowth);
    }

    /// <summary>
    /// The parallax that points all over the image would show at the typical depth. A camera that backs away has its
    /// points near the epipole, where they barely move while all around them is new.
    /// </summary>
    private static double EvenParallax(TrackingReference reference, Vector3d translation)
    {
        // The root mean square distance of a rectangle's points from its centre is its diagonal over √12.
        Pinhole camera = reference.Camera;
        double radius = double.Hypot(camera.Width, camera.Height) / Math.Sqrt(12);
        Vector3d flow = new(camera.Fx * translation.X, camera.Fy * translation.Y, radius * translation.Z);
        return reference.TypicalInverseDepth * flow.Length;
    }

    /// <summary>The root mean square of how far a motion moves the reference's points, in pixels.</summary>
    private double Flow(TrackingReference reference, Pose frameFromKeyframe)
    {
        Warp warp = new(frameFromKeyframe, reference.Camera);
        double sum = 0;
        int count = 0;
        for (int index = 0; index < reference.Points.Count; index += settings.PointsPerFlowSample)
        {
            SeenPoint point = reference.Points[index];
            Vector3 q = warp.Apply(point.X, point.Y, point.InverseDepth);
            Vector2 flow = Warp.Pixel(q with { Z = Math.Max(q.Z, Warp.LeastDepthRatio) }) - new Vector2(point.X, point.Y);
            sum += Math.Min(flow.LengthSquared(), settings.LargestFlow * settings.LargestFlow);
            count++;
        }

        return Math.Sqrt(sum / Math.Max(count, 1));
    }
}
