using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>What all residuals from one host into one target share.</summary>
internal readonly struct FramePair
{
    public readonly Pinhole Camera;

    /// <summary>At the current estimate, for residuals; and at the first estimate, for Jacobians.</summary>
    public readonly Warp Warp, FirstWarp;
    public readonly Pose FirstTargetFromHost;
    public readonly float Gain, Offset, FirstGain, FirstHostOffset;

    /// <summary>
    /// Each residual has a gain and an offset of its own, held near zero by these weights: a few percent, and a grey level
    /// or two. They absorb an unknown vignette or response, which would otherwise read as motion.
    /// </summary>
    public readonly float LocalGainPrior = 3000, LocalOffsetPrior = 3;

    /// <summary>With a photometric calibration they have little to absorb, and their freedom would only cost precision.</summary>
    private const float CalibratedStiffness = 30;

    public FramePair(FrameState host, FrameState target, Pinhole camera, bool isCalibrated = false)
    {
        LocalGainPrior *= isCalibrated ? CalibratedStiffness : 1;
        LocalOffsetPrior *= isCalibrated ? CalibratedStiffness : 1;
        Camera = camera;
        FirstTargetFromHost = target.FirstCameraFromWorld * host.FirstCameraFromWorld.Inverse();
        Warp = new(target.CameraFromWorld * host.WorldFromCamera, camera);
        FirstWarp = new(FirstTargetFromHost, camera);
        Brightness targetFromHost = target.Brightness * host.Brightness.Inverse();
        (Gain, Offset) = ((float)targetFromHost.Gain, (float)targetFromHost.Offset);
        FirstGain = (float)Math.Exp(target.FirstBrightness.LogGain - host.FirstBrightness.LogGain);
        FirstHostOffset = (float)host.FirstBrightness.Offset;
    }

    /// <summary>
    /// A residual depends on the relative state alone. A step of the target changes that by itself, and a step of the
    /// host by this 8×8 matrix, whose row i is the change for the host's unknown i.
    /// </summary>
    public void HostJacobian(Span<double> rows)
    {
        rows.Clear();
        for (int axis = 0; axis < 6; axis++)
        {
            (-1 * FirstTargetFromHost.Adjoint(Twist.Axis(axis))).CopyTo(rows[(axis * Unknowns.PerFrame)..]);
        }

        rows[Unknowns.Gain * (Unknowns.PerFrame + 1)] = -1;
        rows[Unknowns.Offset * (Unknowns.PerFrame + 1)] = -FirstGain;
    }
}
