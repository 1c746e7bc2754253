using Sparrow.Images;

namespace Sparrow.Window;

/// <summary>
/// Where the unknowns lie in the window's system. First comes the block that all keyframes share: what only other sensors can
/// observe, then the intrinsics. Pose, gain and offset of each keyframe follow. Depths are eliminated, and never appear.
/// </summary>
internal static class Unknowns
{
    /// <summary>The index of the logarithm of the metres in one unit of the map.</summary>
    public const int LogScale = 0;

    /// <summary>The index of the first of fx, fy, cx, cy and the distortion. A new shared unknown goes before it.</summary>
    public const int FirstIntrinsic = 1;

    /// <summary>The index of cx.</summary>
    public const int PrincipalPoint = FirstIntrinsic + 2;

    /// <summary>How many of them are those of a pinhole camera.</summary>
    public const int PinholeIntrinsics = 4;

    public const int Intrinsics = PinholeIntrinsics + 1;

    /// <summary>The index of <see cref="RadialDistortion.AtCorner"/>. It is in pixels, like the other intrinsics.</summary>
    public const int Distortion = FirstIntrinsic + PinholeIntrinsics;

    public const int Shared = FirstIntrinsic + Intrinsics;

    public const int PerFrame = RelativeState.Size;

    /// <summary>The index of a keyframe's first unknown, which is also the size of a system of that many keyframes.</summary>
    public static int Of(int frame) => Shared + PerFrame * frame;

    /// <summary>The same in a system of photometric residuals alone, which begins at the intrinsics.</summary>
    public static int PhotometricOf(int frame) => Intrinsics + PerFrame * frame;
}
