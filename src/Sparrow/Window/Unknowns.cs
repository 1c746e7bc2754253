using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>
/// Where the unknowns lie in the window's system. First come the intrinsics, which all keyframes share: fx, fy, cx, cy and the distortion.
/// Pose, gain and offset of each keyframe follow. Depths are eliminated, and never appear.
/// </summary>
internal static class Unknowns
{
    /// <summary>The index of cx.</summary>
    public const int PrincipalPoint = 2;

    /// <summary>How many intrinsics are those of a pinhole camera.</summary>
    public const int PinholeIntrinsics = 4;

    public const int Intrinsics = PinholeIntrinsics + 1;

    /// <summary>The index of <see cref="RadialDistortion.AtCorner"/>. It is in pixels, like the other intrinsics.</summary>
    public const int Distortion = PinholeIntrinsics;

    public const int PerFrame = RelativeState.Size;

    /// <summary>The index of a keyframe's first unknown, which is also the size of a system of that many keyframes.</summary>
    public static int Of(int frame) => Intrinsics + PerFrame * frame;
}
