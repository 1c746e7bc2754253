using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Frames;

/// <summary>What came with an image.</summary>
/// <param name="Stamp">Nanoseconds.</param>
/// <param name="Exposure">Time times gain, or 0 if it is not known.</param>
/// <param name="WheelsFromCamera">Where the wheels put the camera, in metres, if they say.</param>
internal readonly record struct Moment(long Stamp, double Exposure, Pose? WheelsFromCamera)
{
    public Moment Remounted(Pose oldFromNew) => this with { WheelsFromCamera = WheelsFromCamera * oldFromNew };

    public double SecondsSince(Moment earlier) => (Stamp - earlier.Stamp) * 1e-9;

    /// <summary>The camera's motion by the wheels: this frame's pose in the earlier one.</summary>
    public Pose? WheelMotionSince(Moment earlier) => earlier.WheelsFromCamera?.Inverse() * WheelsFromCamera;
}

/// <summary>How a frame differs from another, in pose and in brightness.</summary>
internal readonly record struct Relative(Pose Pose, Brightness Brightness)
{
    public static Relative Identity => new(Pose.Identity, default);

    public static Relative operator *(Relative a, Relative b) => new(a.Pose * b.Pose, a.Brightness * b.Brightness);

    public Relative Inverse() => new(Pose.Inverse(), Brightness.Inverse());
}

/// <summary>An image on its way through the stages. It has one owner at a time, and the last returns it to its pool.</summary>
internal sealed class Frame(Pinhole camera)
{
    public Pyramid Pyramid { get; } = new(camera);

    public Moment Moment { get; set; }

    /// <summary>The number of the keyframe that it was tracked on.</summary>
    public int KeyframeNumber { get; set; }

    public Relative FromKeyframe { get; set; }

    public bool BecomesKeyframe { get; set; }

    /// <summary>The pose that was published for it.</summary>
    public Pose OdomFromCamera { get; set; }

    /// <summary>Becomes the same image, not yet tracked.</summary>
    public Frame CopyFrom(Frame other)
    {
        Pyramid.CopyFrom(other.Pyramid);
        (Moment, OdomFromCamera, FromKeyframe) = (other.Moment, other.OdomFromCamera, Relative.Identity);
        return this;
    }
}
