using Sparrow.Geometry;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;
using Sparrow.Sensors;

namespace Sparrow.Places;

/// <summary>A frame's pose in the map's frame and unit.</summary>
/// <param name="MapFromCamera">Of the optical frame.</param>
/// <param name="MapFromBase">Of the robot.</param>
/// <param name="Covariance">Of the robot's pose, in the map's axes.</param>
internal readonly record struct Location(Pose MapFromCamera, Pose MapFromBase, Covariance Covariance);

/// <summary>
/// Says where the odometry's frames are in a map, which it builds or only reads. It watches the odometry and never moves it.
/// The tracking thread calls <see cref="Add"/>, <see cref="AddPoints"/>, <see cref="Interrupt"/> and <see cref="Finish"/>, and waits
/// only in the last. Any thread may call the rest.
/// </summary>
internal sealed class MapBackEnd : IDisposable
{
    private readonly ViewTaker views;
    private readonly PlacesThread thread;

    /// <summary>Held while the map is in use.</summary>
    private readonly Lock gate = new();
    private readonly PlaceMap map;
    private readonly IViewConsumer consumer;
    private volatile LocatedView? located;
    private volatile Progress progress = new(default, Changes: 0);
    private Hint? hint;
    private long lastImageStamp;

    /// <param name="saved">The map so far.</param>
    /// <param name="builds">Whether to add to it.</param>
    /// <param name="isLive">False to work in turn with the tracking, which gives the same result on every run.</param>
    /// <param name="keepsTrail">Whether <see cref="Trail"/> is wanted. It grows by a few megabytes an hour.</param>
    /// <param name="settings">Of all its stages.</param>
    public MapBackEnd(SavedMap saved, bool builds, bool isLive, bool keepsTrail, PlaceSettings settings)
    {
        views = new(settings);
        map = new(saved, settings);
        consumer = builds ? new MapBuilder(map, keepsTrail) : new Localizer(map, keepsTrail);
        thread = new(isLive);
    }

    public LoopCounts Loops => progress.Loops;

    /// <summary>Whether the next frame that is due would be looked at.</summary>
    public bool IsIdle => thread.IsIdle;

    /// <summary>What has stopped the map's thread, if anything has. The odometry goes on, but the map cannot be trusted.</summary>
    public Exception? Failure => thread.Failure;

    /// <summary>Grows whenever the map may have changed.</summary>
    public long Changes => progress.Changes;

    /// <summary>Follows the odometry by a frame. A frame that comes while the map's thread is busy is not looked at.</summary>
    /// <param name="estimate">What the odometer said of it.</param>
    /// <param name="source">That odometer.</param>
    /// <param name="hasImage">False for a pose that the other sensors gave while the camera sent nothing.</param>
    /// <returns>Where it is in the map, if that is sure.</returns>
    public Location? Add(in Estimate estimate, IViewSource source, bool hasImage = true)
    {
        // A parked robot has nothing to add to a map, once it knows where it is.
        bool isDue = views.Add(estimate, source, wantsStillViews: consumer is Localizer || located is null);
        if (isDue && hasImage && IsIdle && Failure is null)
        {
            Submit(views.Take(estimate, source));
        }

        lastImageStamp = hasImage ? estimate.Stamp : lastImageStamp;
        bool isWatched = Failure is null && Stamps.Seconds(estimate.Stamp - lastImageStamp) <= map.Settings.LongestBlindness;
        return estimate.HasPose && isWatched && located is { } known && known.Stretch == views.Stretch ? Locate(known, estimate) : null;
    }

    /// <summary>Takes points that have become final, in the odom frame.</summary>
    public void AddPoints(ReadOnlySpan<MapPoint> points) => views.AddPoints(consumer is MapBuilder ? points : []);

    /// <summary>Narrows the search from the next view on.</summary>
    public void Suggest(Hint next) => Volatile.Write(ref hint, next);

    /// <summary>The odometry's next frame has nothing to do with its last, so the robot must be found again.</summary>
    public void Interrupt() => views.Interrupt();

    /// <summary>Ends the run, and brings the map into the form in which it is kept.</summary>
    public void Finish()
    {
        thread.WaitUntilIdle();
        if (Failure is not null)
        {
            return;
        }

        lock (gate)
        {
            consumer.Finish(views.Rest ?? new());
            NoteChange();
        }

        Interrupt();
    }

    public SavedMap Save()
    {
        lock (gate)
        {
            return map.Save();
        }
    }

    /// <summary>Where each view so far was, as is known by now.</summary>
    public Anchor[] Trail()
    {
        lock (gate)
        {
            return [.. consumer.Trail];
        }
    }

    public void Dispose() => thread.Dispose();

    private void Submit(View view) => thread.Begin(() => Look(view));

    private void Look(View view)
    {
        Appearance seen = FeatureFinder.Describe(view.Camera, view.Grey, view.Depths, map.Settings.Recognition);
        lock (gate)
        {
            UncertainPose? pose = consumer.Add(view, seen, Interlocked.Exchange(ref hint, null));
            located = pose is null ? null : new(view.Stretch, view.OdomFromCamera, pose.Mean, pose.RigidCovariance);
            NoteChange();
        }
    }

    private void NoteChange() => progress = consumer is MapBuilder builder ? new(builder.Loops, progress.Changes + 1) : progress;

    private Location Locate(LocatedView known, in Estimate estimate)
    {
        Pose viewFromCamera = known.OdomFromView.Inverse() * estimate.OdomFromCamera;
        Pose mapFromCamera = known.MapFromView * viewFromCamera;

        // The mount is in metres whatever the odometry's unit is.
        Pose cameraFromBase = estimate.OdomFromCamera.Inverse() * estimate.OdomFromBase;
        Pose mapFromBase = mapFromCamera * cameraFromBase;
        Covariance covariance = Covariances.Transform(known.Covariance, (viewFromCamera * cameraFromBase).Inverse(), 1, 1);
        Covariances.Add(ref covariance, views.Drift);
        Covariance inMapAxes = Covariances.Transform(covariance, new(mapFromBase.Rotation, default), known.MapFromView.Scale, 1);
        return new(mapFromCamera, mapFromBase, inMapAxes);
    }

    /// <summary>The last view's pose in both frames, and its covariance in its own axes.</summary>
    private sealed record LocatedView(Stretch Stretch, Pose OdomFromView, Similarity MapFromView, Covariance Covariance);

    private sealed record Progress(LoopCounts Loops, long Changes);
}
