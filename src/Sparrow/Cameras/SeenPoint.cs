namespace Sparrow.Cameras;

/// <summary>A point as a frame sees it: a pixel and an inverse depth.</summary>
internal readonly record struct SeenPoint(float X, float Y, float InverseDepth);
