using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

/// <summary>One frame of a trip. The true poses are in the odom frame: the base begins at the origin.</summary>
internal sealed record Step(double Seconds, Estimate Estimate, Pose TrueBase, Pose TrueCamera, double PhotometricError);

/// <summary>Drives a simulated robot with an odometer on it, and keeps all that it says.</summary>
internal sealed class Trip : IMapListener
{
    /// <param name="scenario">What happens.</param>
    /// <param name="settings">By default, images alone.</param>
    /// <param name="times">When frames are taken, if not at the scenario's rate.</param>
    /// <param name="alter">Changes what the odometer is given.</param>
    /// <param name="stated">The calibration that it is given, if not the true one.</param>
    /// <param name="feed">Gives it the wheels and the IMU, if not each frame's own wheel reading.</param>
    public Trip(
        Scenario scenario,
        OdometerSettings? settings = null,
        IEnumerable<double>? times = null,
        Func<SimulatedFrame, SimulatedFrame>? alter = null,
        CameraCalibration? stated = null,
        Feed? feed = null)
    {
        SimulatedRobot robot = new(scenario);
        using Odometer odometer = new(stated ?? scenario.Calibration, settings
            ?? new() { ScaleSource = ScaleSource.None }, this)
        { BaseFromCamera = feed?.StatedMount ?? scenario.BaseFromCamera };
        Pose odomFromWorld = scenario.Path.WorldFromBase(0).Inverse();
        foreach (SimulatedFrame frame in (times?.Select(robot.Capture) ?? robot.Record()).Select(alter ?? (frame => frame)))
        {
            if (feed is null)
            {
                odometer.AddWheelOdometry(frame.Stamp, frame.WheelOdomFromBase);
            }

            feed?.Deliver(odometer, frame.Stamp);
            bool isMissing = feed?.IsCameraSilent((frame.TrueStamp - scenario.FirstStamp) / 1e9) ?? false;
            Estimate estimate =
                isMissing ? odometer.TrackWithoutImage(frame.Stamp) : odometer.Track(frame.Image, frame.Stamp, frame.Exposure);
            Warnings.UnionWith(odometer.Health.Warnings.Select(warning => warning.Title));
            Assert.True(estimate.OdomFromBase.IsFinite && estimate.Velocity.Linear.IsFinite
                && double.IsFinite(estimate.PoseCovariance[0] + estimate.VelocityCovariance[35]));
            Steps.Add(new((frame.Stamp - scenario.FirstStamp) / 1e9, estimate, odomFromWorld * frame.WorldFromBase,
                odomFromWorld * frame.WorldFromCamera, odometer.Health.Error));
        }

        odometer.Finish();
        Health = odometer.Health;
    }

    public List<Step> Steps { get; } = [];

    public Dictionary<long, Pose> Finished { get; } = [];

    public List<MapPoint> Map { get; } = [];

    /// <summary>The stamp of each point's host.</summary>
    public List<long> Hosts { get; } = [];

    public OdometerHealth Health { get; }

    /// <summary>The titles of all warnings that there were at any time.</summary>
    public HashSet<string> Warnings { get; } = [];

    /// <summary>In metres: the largest error of a published position.</summary>
    public double WorstPosition => Posed.Max(step => (step.Estimate.OdomFromBase.Translation - step.TrueBase.Translation).Length);

    /// <summary>In radians: the same of an orientation.</summary>
    public double WorstTurn => Posed.Max(step => (step.Estimate.OdomFromBase.Rotation.Inverse() * step.TrueBase.Rotation).Angle);

    /// <summary>In metres: the largest error of a published step from one frame to the next.</summary>
    public double WorstStep => Posed.Zip(Posed.Skip(1)).Max(pair => MotionError(pair.First, pair.Second).Translation.Length);

    public bool WantsWindow => false;

    public double FinishedShare => (double)Finished.Count / Steps.Count;

    private IEnumerable<Step> Posed => Steps.Where(step => step.Estimate.HasPose);

    /// <summary>
    /// In no second is the published motion wrong by more than a little and three deviations. And those deviations are of use: in the
    /// better third of the seconds they are under 5 cm and a degree.
    /// </summary>
    /// <param name="usefulMetres">Takes the place of the 5 cm, for a robot whose readings are of little use when they come.</param>
    public void AssertConsistent(double usefulMetres = 0.05)
    {
        Step[] posed = [.. Posed];
        List<(double Metres, double Radians)> deviations = [];
        for (int first = 0; first < posed.Length; first++)
        {
            Step[] second = [.. posed[first..].TakeWhile(step => step.Seconds <= posed[first].Seconds + 1)];
            double Deviation(int block) => second.Zip(second.Skip(1), (before, step) => (step.Seconds - before.Seconds)
                * Math.Sqrt(Enumerable.Range(block, 3).Sum(axis => step.Estimate.VelocityCovariance[7 * axis]))).Sum();
            Pose error = MotionError(second[0], second[^1]);
            Assert.True(error.Translation.Length < 0.05 + 3 * Deviation(0), $"{error.Translation.Length} m at {second[0].Seconds} s");
            Assert.True(error.Rotation.Angle < 0.025 + 3 * Deviation(3), $"{error.Rotation.Angle} rad at {second[0].Seconds} s");
            deviations.AddRange(second[^1] == posed[^1] ? [] : [(Deviation(0), Deviation(3))]);
        }

        Assert.InRange(deviations.Select(each => each.Metres).Order().ElementAt(deviations.Count / 3), 0, usefulMetres);
        Assert.InRange(deviations.Select(each => each.Radians).Order().ElementAt(deviations.Count / 3), 0, usefulMetres / 3);
    }

    public bool WasRejected(SensorSet sensor, double from = 0, double to = double.MaxValue) =>
        Between(from, to).Any(step => (step.Estimate.Rejected & sensor) != 0);

    public IEnumerable<Step> Between(double from, double to) => Steps.Where(step => step.Seconds >= from && step.Seconds < to);

    public Step At(double seconds) => Steps.MinBy(step => Math.Abs(step.Seconds - seconds))!;

    /// <summary>Odom units per metre between two times, by the finished poses.</summary>
    public double Scale(double from, double to) =>
        (Finished[At(to).Estimate.Stamp].Translation - Finished[At(from).Estimate.Stamp].Translation)
            .Length / (At(to).TrueCamera.Translation - At(from).TrueCamera.Translation).Length;

    /// <summary>Every frame has a finished pose near the truth, with no alignment but one scale about the start.</summary>
    public void AssertFollows(double metres, double radians)
    {
        Assert.Equal(1, FinishedShare);
        Vector3d origin = Steps[0].TrueCamera.Translation;
        (Pose Found, Pose True)[] poses = [.. Steps.Select(step => (Finished[step.Estimate.Stamp], step.TrueCamera))];
        double scale = poses.Sum(pose => (pose.True.Translation - origin).Length) / poses.Sum(pose =>
            (pose.Found.Translation - origin).Length);
        Assert.InRange(poses.Max(pose => (scale * (pose.Found.Translation - origin) - (pose.True.Translation - origin)).Length), 0, metres);
        Assert.InRange(poses.Max(pose => (pose.Found.Rotation.Inverse() * pose.True.Rotation).Angle), 0, radians);
    }

    public void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points) => Assert.Fail("Nobody wanted the window.");

    public void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points)
    {
        Map.AddRange(points);
        Hosts.AddRange(Enumerable.Repeat(hostStamp, points.Length));
    }

    public void PoseFinished(long stamp, Pose odomFromCamera)
    {
        Assert.True(odomFromCamera.IsFinite && Finished.Keys.All(earlier => earlier < stamp));
        Finished.Add(stamp, odomFromCamera);
    }

    private static Pose MotionError(Step from, Step to) =>
        (from.TrueBase.Inverse() * to.TrueBase).Inverse() * from.Estimate.OdomFromBase.Inverse() * to.Estimate.OdomFromBase;
}
