using Sparrow.Geometry;

namespace Sparrow.Images;

/// <summary>
/// How one frame differs from another: in pose, and in affine brightness. These are the eight unknowns that DSO gives a frame.
/// Like a pose it is named for both ends, and composes.
/// </summary>
internal readonly record struct RelativeState(Pose Pose, Brightness Brightness)
{
    /// <summary>A step has the six of the pose, translation first, then the log gain and the offset.</summary>
    public const int Size = 8, GainIndex = 6, OffsetIndex = 7;

    public static RelativeState Identity => new(Pose.Identity, default);

    public static RelativeState operator *(RelativeState a, RelativeState b) => new(a.Pose * b.Pose, a.Brightness * b.Brightness);

    public RelativeState Inverse() => new(Pose.Inverse(), Brightness.Inverse());

    /// <summary>The pose steps as <c>T ← exp(δ) T</c>, and the brightness by addition.</summary>
    public RelativeState Stepped(ReadOnlySpan<double> step) => new(
        Pose.Exp(Twist.From(step)) * Pose,
        new(Brightness.LogGain + step[GainIndex], Brightness.Offset + step[OffsetIndex]));
}
