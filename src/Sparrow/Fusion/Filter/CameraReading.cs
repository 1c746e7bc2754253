using Sparrow.Geometry;

namespace Sparrow.Fusion.Filter;

/// <summary>A keyframe as the filter needs it. Lengths are in the map's unit.</summary>
/// <param name="Map">Tells one map from another.</param>
/// <param name="Number">Within that map.</param>
/// <param name="WorldFromCamera">As it was when the keyframe was new.</param>
/// <param name="InverseDepth">Of a typical point in view.</param>
/// <param name="Drift">The covariance of its pose on the keyframe before, in its own axes.</param>
/// <param name="ScaleDrift">The share by which the map's unit may have changed since that one.</param>
internal readonly record struct KeyframeReading(
    int Map, int Number, Pose WorldFromCamera, double InverseDepth, Covariance Drift, double ScaleDrift);

/// <summary>What the camera reports of one frame. Lengths are in the map's unit.</summary>
/// <param name="Keyframe">The keyframe that it was tracked on.</param>
/// <param name="KeyframeFromFrame">Where it was found.</param>
/// <param name="Noise">The covariance of that pose, in the frame's axes.</param>
/// <param name="Agreement">How well it fits there.</param>
internal readonly record struct CameraReading(KeyframeReading Keyframe, Pose KeyframeFromFrame, Covariance Noise, double Agreement);
