using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

/// <summary>One frame of a trip. The true poses are in the odom frame: the base begins at the origin.</summary>
internal sealed record Step(double Seconds, Estimate Estimate, Pose TrueBase, Pose TrueCamera);

/// <summary>Drives a simulated robot with an odometer on it, and keeps all that it says.</summary>
internal sealed class Trip : IMapListener
{
    /// <param name="scenario">What happens.</param>
    /// <param name="settings">By default, images alone.</param>
    /// <param name="times">When frames are taken, if not at the scenario's rate.</param>
    /// <param name="alter">Changes what the odometer is given.</param>
    /// <param name="believed">The calibration that it is given, if not the true one.</param>
    public Trip(
        Scenario scenario,
        OdometerSettings? settings = null,
        IEnumerable<double>? times = null,
        Func<SimulatedFrame, SimulatedFrame>? alter = null,
        CameraCalibration? believed = null)
    {
        SimulatedRobot robot = new(scenario);
        using Odometer odometer = new(believed ?? scenario.Calibration, settings
            ?? new() { ScaleSource = ScaleSource.None }, this)
        { BaseFromCamera = scenario.BaseFromCamera };
        Pose odomFromWorld = scenario.Path.WorldFromBase(0).Inverse();
        foreach (SimulatedFrame frame in (times?.Select(robot.Capture) ?? robot.Record()).Select(alter ?? (frame => frame)))
        {
            odometer.AddWheelOdometry(frame.Stamp, frame.WheelOdomFromBase);
            Estimate estimate = odometer.Track(frame.Image, frame.Stamp, frame.Exposure);
            Assert.True(estimate.OdomFromBase.IsFinite && estimate.Velocity.Linear.IsFinite
                && double.IsFinite(estimate.PoseCovariance[0] + estimate.VelocityCovariance[35]));
            Steps.Add(new((frame.Stamp - scenario.FirstStamp) / 1e9, estimate, odomFromWorld * frame.WorldFromBase,
                odomFromWorld * frame.WorldFromCamera));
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

    public bool WantsWindow => false;

    public double FinishedShare => (double)Finished.Count / Steps.Count;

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
}
