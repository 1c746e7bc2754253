using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Places;

/// <summary>
/// On the tracking thread: chooses the frames that the map gets to see, and accumulates the odometry's covariance between them.
/// </summary>
internal sealed class ViewTaker(PlaceSettings settings)
{
    /// <summary>No more points than this wait for a view or a place, should none come.</summary>
    public const int MostWaitingPoints = 100_000;

    /// <summary>As a change of view. It keeps the covariance of a parked robot's step invertible.</summary>
    private const double LeastStepError = 1e-4;

    private readonly List<MapPoint> points = [];
    private readonly List<SeenPoint> depths = [];
    private byte[] grey = [];

    /// <summary>The last view of the present stretch.</summary>
    private View? last;

    /// <summary>The last frame that had a pose, unless the odometry has been interrupted since.</summary>
    private Estimate? previous;
    private View? restAtInterruption;
    private int starts;
    private double inverseDepth = 1;
    private double scaleVariance;
    private bool wasBlind;
    private bool hadNoPose;

    public Stretch Stretch { get; private set; } = new(0, long.MinValue);

    /// <summary>The odometry's error since the last view, in the base's axes.</summary>
    public Covariance Drift { get; private set; }

    /// <summary>The last view, with the points that have become final since.</summary>
    public View? Rest => last is null ? restAtInterruption : last with { Points = [.. points] };

    public void AddPoints(ReadOnlySpan<MapPoint> finished) => points.AddRange(points.Count < MostWaitingPoints ? finished : []);

    /// <summary>The next frame has nothing to do with the last.</summary>
    public void Interrupt()
    {
        restAtInterruption = Rest;
        BeginStretch(previous?.Stamp ?? Stretch.After);
        previous = null;
    }

    /// <summary>Follows the odometry by a frame.</summary>
    /// <param name="estimate">What the odometer said of it.</param>
    /// <param name="source">That odometer.</param>
    /// <param name="wantsStillViews">Whether to go on taking views while the robot is parked.</param>
    /// <returns>Whether the map should see it.</returns>
    public bool Add(in Estimate estimate, IViewSource source, bool wantsStillViews = true)
    {
        if (!estimate.HasPose)
        {
            hadNoPose = true;
            return false;
        }

        bool hasRestarted = source.Starts != starts;
        if (previous is { } before && hadNoPose && hasRestarted)
        {
            BeginStretch(before.Stamp);
        }
        else if (previous is { } earlier)
        {
            AddDrift(earlier, estimate, hasRestarted);
        }

        wasBlind |= hadNoPose || estimate.State != TrackingState.Tracking;
        inverseDepth = source.InverseDepth ?? inverseDepth;
        starts = source.Starts;
        previous = estimate;
        hadNoPose = false;
        if (last is null)
        {
            return true;
        }

        double change = ChangeOfView(last.OdomFromCamera, estimate.OdomFromCamera);
        bool isDue = Stamps.Seconds(estimate.Stamp - last.Stamp) >= settings.ViewPeriod;
        return change >= settings.ViewSpacing || (isDue && (wantsStillViews || change >= settings.Recognition.StillView));
    }

    /// <summary>Makes a view of the frame that was last added. The one before must no longer be in use.</summary>
    public View Take(in Estimate estimate, IViewSource source)
    {
        Pinhole camera = source.Camera;
        grey = grey.Length == camera.Width * camera.Height ? grey : new byte[camera.Width * camera.Height];
        source.Copy(grey, depths);
        Pose baseFromCamera = estimate.OdomFromBase.Inverse() * estimate.OdomFromCamera;
        Covariance covariance = Covariances.Transform(Drift, baseFromCamera.Inverse(), 1, 1);
        Covariances.Add(ref covariance, Covariances.Isotropic(LeastStepError / inverseDepth, LeastStepError));
        Pose? previousFromView = last?.OdomFromCamera.Inverse() * estimate.OdomFromCamera;
        last = new()
        {
            Stamp = estimate.Stamp,
            Step =
                previousFromView is { } motion ? new(motion, covariance, scaleVariance + LeastStepError * LeastStepError, wasBlind) : null,
            Stretch = Stretch,
            OdomFromCamera = estimate.OdomFromCamera,
            BaseFromCamera = baseFromCamera,
            IsMetric = estimate.IsMetric,
            IsLevel = source.IsLevel,
            InverseDepth = inverseDepth,
            Camera = camera,
            Grey = source.HasTexture ? grey : [],
            Depths = depths,
            Points = [.. points],
        };
        ClearStep();
        return last;
    }

    private double ChangeOfView(Pose from, Pose to) =>
        (from.Rotation.Inverse() * to.Rotation).Angle + (to.Translation - from.Translation).Length * inverseDepth;

    private void AddDrift(in Estimate before, in Estimate now, bool hasRestarted)
    {
        double seconds = Stamps.Seconds(now.Stamp - before.Stamp);
        Covariance drift = Covariances.Transform(Drift, now.OdomFromBase.Inverse() * before.OdomFromBase, 1, 1);
        double duration = seconds * Math.Max(seconds, settings.DriftTime);
        Covariances.Add(ref drift, Covariances.Transform(now.VelocityCovariance, Pose.Identity, 1, duration));
        Drift = drift;
        if (!(before.IsMetric && now.IsMetric))
        {
            scaleVariance += Math.Pow(settings.ScaleDrift, 2) * ChangeOfView(before.OdomFromCamera, now.OdomFromCamera);
            scaleVariance += hasRestarted || before.IsMetric != now.IsMetric ? Math.Pow(settings.RestartScaleError, 2) : 0;
        }
    }

    private void BeginStretch(long after)
    {
        Stretch = new(Stretch.Number + 1, after);
        last = null;
        ClearStep();
    }

    private void ClearStep()
    {
        Drift = default;
        scaleVariance = 0;
        wasBlind = false;
        points.Clear();
    }
}
