using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Places;

namespace Sparrow;

// What a map of places gets to see of the last frame.
public sealed partial class Odometer : IViewSource
{
    Pinhole IViewSource.Camera => map?.Camera ?? preprocessor.Camera;

    int IViewSource.Starts => estimator.Maps;

    bool IViewSource.IsLevel => estimator.IsLevel;

    bool IViewSource.HasTexture => preprocessor.LastHasTexture;

    double? IViewSource.InverseDepth => MeasuredUnit is { } unit ? map?.TypicalInverseDepth / unit : null;

    /// <summary>The map's unit in the odom frame's, if the last frame was tracked on depths that were measured.</summary>
    private double? MeasuredUnit => state == State.Tracking ? estimator.MapUnit : null;

    void IViewSource.Copy(Span<byte> grey, List<SeenPoint> points)
    {
        preprocessor.CopyLastImageForCorners(grey);
        points.Clear();
        if (MeasuredUnit is not { } unit)
        {
            return;
        }

        map?.ProjectIntoLastFrame(points);
        foreach (ref SeenPoint point in CollectionsMarshal.AsSpan(points))
        {
            point = point with { InverseDepth = (float)(point.InverseDepth / unit) };
        }
    }
}
