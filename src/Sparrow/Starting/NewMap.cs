using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Tracking;

namespace Sparrow.Starting;

/// <summary>A frame that waited for a start, and has been given its pose afterwards.</summary>
/// <param name="Stamp">The frame's.</param>
/// <param name="KeyframeNumber">A keyframe of the new map.</param>
/// <param name="KeyframeFromFrame">In that map's unit.</param>
/// <param name="Alignment">How well it fitted; null for a frame that was placed by its corners.</param>
/// <param name="IsRotationOnly">Whether tracking did not reach it, so that only its corners' rotation is known.</param>
internal readonly record struct PlacedFrame(
    long Stamp, int KeyframeNumber, Pose KeyframeFromFrame, Alignment? Alignment, bool IsRotationOnly = false);

/// <summary>A map that has been made and verified, with all that happened on it so far.</summary>
/// <param name="Map">Ready for the next frame.</param>
/// <param name="Keyframes">The reports of its keyframes, oldest first.</param>
/// <param name="Frames">Oldest first, up to the newest.</param>
/// <param name="Newest">The last frame that was tracked on it.</param>
internal sealed record NewMap(Map Map, List<KeyframeReport> Keyframes, List<PlacedFrame> Frames, TrackedFrame Newest);
