using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Starting;

namespace Sparrow.Estimation.Placement;

/// <summary>What the filter knows of the present map.</summary>
/// <param name="Scale">Null while it has not found it.</param>
/// <param name="Source">The sensor that gives its metres, or none for a gyroscope alone.</param>
/// <param name="OdomFromHead">Where it has the newest keyframe.</param>
internal readonly record struct FusedMap(Found? Scale, ScaleSource Source, Pose OdomFromHead);

/// <summary>
/// Keeps the present map in the odom frame: its scale, its chain of keyframes, and the frames and points that hang on it.
/// </summary>
internal sealed class MapPlacement
{
    private readonly PointOutput? points;

    public MapPlacement(
        OdometerSettings choices, PlacementSettings settings, MapSizes sizes, double guessedDepth, IMapListener? listener, FaultLog faults)
    {
        Chain = new(settings, sizes.SmoothingLag);
        Trajectory = new(Chain, settings, sizes.SmoothingLag, listener);
        Scales = new(choices, settings.Scale, guessedDepth, new(sizes.MaxPoints, faults, settings.Floor));
        points = listener is null ? null : new(Chain, listener, sizes.MaxPoints);
    }

    public KeyframeChain Chain { get; }

    public FinalTrajectory Trajectory { get; }

    public ScaleEstimator Scales { get; }

    /// <summary>Ends the present map, if there is one, and goes on with a new one.</summary>
    /// <param name="map">The new one.</param>
    /// <param name="fused">Null without a filter.</param>
    /// <param name="baseFromCamera">The mount.</param>
    /// <param name="origin">Where the camera is if no frame has had a pose yet.</param>
    public void Begin(NewMap map, in FusedMap? fused, Pose baseFromCamera, Pose origin)
    {
        List<PlacedFrame> placed = [.. map.Frames];
        Trajectory.HandOver(placed);
        End();
        foreach (KeyframeReport report in map.Keyframes)
        {
            Record(report, fused, baseFromCamera);
        }

        Trajectory.Resume(placed, origin);
        Place(fused);
    }

    public void Add(KeyframeReport report, in FusedMap? fused, Pose baseFromCamera)
    {
        Record(report, fused, baseFromCamera);
        Place(fused);
    }

    /// <summary>Hands every remaining pose and point to the listener.</summary>
    public void Finish()
    {
        Trajectory.FinishAll();
        End();
    }

    private void Record(KeyframeReport report, in FusedMap? fused, Pose baseFromCamera)
    {
        if (Chain.IsEmpty)
        {
            Scales.BeginMap(fused);
        }

        Chain.Add(report);
        Scales.Update(report, fused, baseFromCamera);
        Chain.Rescale(Scales);
        points?.Add(report);
    }

    private void Place(in FusedMap? fused)
    {
        Chain.Relink();
        if (fused is { } known)
        {
            Chain.Close(known.OdomFromHead, knowsPosition: known.Scale is not null);
        }

        points?.Publish(isScaleSettled: !Scales.IsSettling);
    }

    private void End()
    {
        points?.FinishAll();
        Chain.Clear();
    }
}
