using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>What all photometric residuals from one host into one target share.</summary>
internal readonly struct FramePair
{
    public readonly Pinhole Camera;
    public readonly RadialDistortion Distortion;

    /// <summary>At the current estimate, for residuals; and at the first estimate, for Jacobians.</summary>
    public readonly Warp Warp, FirstWarp;

    /// <summary>The host's intensities times the gain, plus the offset, are the target's.</summary>
    public readonly float Gain, Offset;

    /// <summary>What the Jacobians of brightness need of the first estimate.</summary>
    public readonly float FirstGain, FirstHostOffset;

    /// <summary>Each residual has a gain and an offset of its own, held near zero by these weights.</summary>
    public readonly float LocalGainWeight, LocalOffsetWeight;

    /// <summary>A residual with more energy is an outlier, and one with <see cref="HalfWeightEnergy"/> counts half.</summary>
    public readonly float OutlierEnergy, HalfWeightEnergy;

    /// <inheritdoc cref="WindowSettings.LargestZoom"/>
    public readonly float LargestZoom;

    private readonly Pose firstTargetFromHost;

    public FramePair(
        FrameState host,
        FrameState target,
        Pinhole camera,
        float outlierEnergy,
        WindowSettings settings,
        bool isPhotometricallyCalibrated = false,
        double distortionAtCorner = 0)
    {
        float stiffness = isPhotometricallyCalibrated ? settings.CalibratedStiffness : 1;
        LocalGainWeight = stiffness * settings.LocalGainWeight;
        LocalOffsetWeight = stiffness * settings.LocalOffsetWeight;
        OutlierEnergy = outlierEnergy;
        HalfWeightEnergy = settings.HalfWeightShare * outlierEnergy;
        LargestZoom = settings.LargestZoom;

        Camera = camera;
        Distortion = new(camera, distortionAtCorner);
        firstTargetFromHost = target.FirstEstimate.Pose * host.FirstEstimate.Pose.Inverse();
        Warp = new(target.CameraFromWorld * host.WorldFromCamera, camera);
        FirstWarp = new(firstTargetFromHost, camera);

        Brightness targetFromHost = target.Brightness * host.Brightness.Inverse();
        Gain = (float)targetFromHost.Gain;
        Offset = (float)targetFromHost.Offset;
        FirstGain = (float)Math.Exp(target.FirstEstimate.Brightness.LogGain - host.FirstEstimate.Brightness.LogGain);
        FirstHostOffset = (float)host.FirstEstimate.Brightness.Offset;
    }

    /// <summary>
    /// A residual depends on the relative state alone. A step of the target changes that by itself, and a step of the
    /// host by this 8×8 matrix, whose row i is the change for the host's unknown i.
    /// </summary>
    public void HostJacobian(Span<double> rows)
    {
        const int DiagonalStride = Unknowns.PerFrame + 1;
        rows.Clear();
        for (int axis = 0; axis < 6; axis++)
        {
            Twist change = -1 * firstTargetFromHost.Adjoint(Twist.Axis(axis));
            change.CopyTo(rows[(axis * Unknowns.PerFrame)..]);
        }

        rows[RelativeState.GainIndex * DiagonalStride] = -1;
        rows[RelativeState.OffsetIndex * DiagonalStride] = -FirstGain;
    }
}
