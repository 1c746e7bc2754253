using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Sensors;
using Sparrow.Starting;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Fusion;

/// <summary>
/// Alone knows where the robot is in the odom frame. It predicts each frame's motion for the tracker, and turns what the camera and
/// the other sensors report into the published pose, the final trajectory and the points. It outlives every map.
/// </summary>
internal sealed class SensorFusion
{
    private readonly KeyframeChain chain = new();
    private readonly PublishedPose published = new();
    private readonly FinalTrajectory trajectory;
    private readonly PointOutput? points;
    private readonly ScaleEstimator scales;
    private readonly WheelLog wheels;
    private readonly ImuLog imu;

    public SensorFusion(OdometerSettings settings, IMapListener? listener, FaultLog faults)
    {
        Faults = faults;
        wheels = new(faults);
        imu = new(faults);
        trajectory = new(chain, listener);
        points = listener is null ? null : new(chain, listener, SlidingWindow.MaxPointsFor(settings));
        scales = new(settings, faults);
    }

    public FaultLog Faults { get; }

    /// <summary>Null if the settings say to ignore them.</summary>
    public WheelLog? Wheels => Choices.ScaleSource is ScaleSource.Auto or ScaleSource.Wheels ? wheels : null;

    /// <inheritdoc cref="Wheels"/>
    public ImuLog? Imu => Choices.ScaleSource is ScaleSource.Auto or ScaleSource.Imu ? imu : null;

    public Pose? BaseFromImu { get; set; }

    /// <summary>The user's settings, which may change between two maps.</summary>
    public OdometerSettings Choices
    {
        get => scales.Choices;
        set => scales.Choices = value;
    }

    /// <summary>How many maps have begun.</summary>
    public int Maps { get; private set; }

    /// <summary>How many keyframes they have had.</summary>
    public int Keyframes { get; private set; }

    public ScaleSource ScaleSource => published.Source;

    /// <summary>The size of the map's unit, if it is known.</summary>
    public double? MetresPerUnit => !chain.IsEmpty && chain.Newest.Scale.IsMetric ? chain.Newest.LinkScale : null;

    /// <summary>The mount, as the user gave it.</summary>
    public Pose BaseFromCamera
    {
        get => published.BaseFromCamera;
        set
        {
            // Until images have placed the camera, it is the base that stays where it is.
            if (Maps == 0 && value != BaseFromCamera)
            {
                Pose oldFromNew = BaseFromCamera.Inverse() * value;
                trajectory.Remount(oldFromNew);
                published.Remount(oldFromNew);
            }

            published.BaseFromCamera = value;
        }
    }

    /// <summary>Where the other sensors put the robot at a frame's time, if there are any.</summary>
    public DeadReckoning? Predict(long stamp) => Wheels?.At(stamp) is { } pose ? new(pose, BaseFromCamera) : null;

    /// <summary>Ends the present map, if there is one, and goes on with a new one.</summary>
    public void BeginMap(NewMap map)
    {
        TrackedFrame newest = map.Newest;
        List<PlacedFrame> placed = [.. map.EarlierFrames, new(newest.Header.Stamp, newest.KeyframeNumber, newest.KeyframeFromFrame)];
        trajectory.HandOver(placed);
        EndMap();
        Maps++;
        map.Keyframes.ForEach(Record);
        trajectory.Resume(placed, published.OdomFromCamera);
        Place();
        published.Restart(chain.Newest, placed[0].Stamp);
    }

    /// <summary>Takes the present map's next keyframe.</summary>
    public void AddKeyframe(KeyframeReport report)
    {
        Record(report);
        Place();
    }

    /// <summary>The estimate for a frame.</summary>
    /// <param name="header">The frame.</param>
    /// <param name="state">What the odometer is doing.</param>
    /// <param name="tracked">Where the camera was found on the map, if it was.</param>
    public Estimate Update(in FrameHeader header, TrackingState state, in TrackedFrame? tracked)
    {
        Estimate estimate;
        if (tracked is { } seen)
        {
            Pose target = chain.OdomFromFrame(seen.KeyframeNumber, seen.KeyframeFromFrame);
            estimate = published.Tracked(seen, target, chain.Newest);
            trajectory.AddTracked(header.Stamp, seen.KeyframeNumber, seen.KeyframeFromFrame, estimate.OdomFromCamera);
        }
        else
        {
            estimate = published.Blind(header, state);
            if (estimate.HasPose)
            {
                trajectory.AddBridged(header.Stamp, estimate.OdomFromCamera);
            }
        }

        trajectory.FinishDue();
        return estimate;
    }

    /// <summary>Hands every remaining pose and point to the listener. The next frame has nothing to do with the last.</summary>
    public void Finish()
    {
        trajectory.FinishAll();
        EndMap();
        published.Interrupt();
    }

    private void Record(KeyframeReport report)
    {
        bool isFirst = chain.IsEmpty;
        Pose newestFromPrevious = chain.Add(report);
        if (isFirst)
        {
            scales.BeginMap(report);
        }
        else
        {
            scales.Update(report, newestFromPrevious.Translation, BaseFromCamera);
        }

        chain.Rescale(scales);
        points?.Add(report);
        Keyframes++;
    }

    private void Place()
    {
        chain.Relink();
        points?.Publish(isScaleSettled: !scales.IsSettling || chain.Newest.Number > MappingSettings.Default.SmoothingLag);
    }

    private void EndMap()
    {
        points?.FinishAll();
        chain.Clear();
    }
}
