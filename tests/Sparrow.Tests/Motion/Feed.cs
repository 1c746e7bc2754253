using Sparrow.Geometry;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

/// <summary>A scenario's wheels and IMU at their own rates, as they reach the odometer. Times are seconds from the start.</summary>
internal sealed record Feed(Scenario Scenario)
{
    private int nextWheels;
    private int nextImu;

    public SimulatedWheelReading[] Wheels { get; init; } = [.. new SimulatedRobot(Scenario).RecordWheels()];

    public SimulatedImuReading[] Imu { get; init; } = [.. new SimulatedRobot(Scenario).RecordImu()];

    public Pose? BaseFromImu { get; init; } = Scenario.Imu?.BaseFromImu;

    /// <summary>The camera's mount as the odometer is told it, if not the scenario's.</summary>
    public Pose? StatedMount { get; init; }

    /// <summary>When a reading of some time arrives.</summary>
    public Func<double, double> WheelArrival { get; init; } = seconds => seconds;

    public Func<double, double> ImuArrival { get; init; } = seconds => seconds;

    public double ImuMountArrival { get; init; }

    public Func<double, bool> IsCameraSilent { get; init; } = _ => false;

    public double Seconds(long stamp) => (stamp - Scenario.FirstStamp) / 1e9;

    public Feed WithWheels(Func<double, Pose, Pose> change) =>
        this with { Wheels = [.. Wheels.Select(each => each with { OdomFromBase = change(Seconds(each.Stamp), each.OdomFromBase) })] };

    public Feed WithImu(Func<SimulatedImuReading, SimulatedImuReading> change) => this with { Imu = [.. Imu.Select(change)] };

    /// <summary>Adds what has arrived by the time that a frame is tracked, which is a little after its stamp.</summary>
    public void Deliver(Odometer odometer, long stamp)
    {
        double now = Seconds(stamp) + 0.02;
        odometer.BaseFromImu = now >= ImuMountArrival ? BaseFromImu : null;
        for (; nextWheels < Wheels.Length && WheelArrival(Seconds(Wheels[nextWheels].Stamp)) <= now; nextWheels++)
        {
            odometer.AddWheelOdometry(Wheels[nextWheels].Stamp, Wheels[nextWheels].OdomFromBase);
        }

        for (; nextImu < Imu.Length && ImuArrival(Seconds(Imu[nextImu].Stamp)) <= now; nextImu++)
        {
            odometer.AddImu(Imu[nextImu].Stamp, Imu[nextImu].AngularVelocity, Imu[nextImu].SpecificForce);
        }
    }

    public Trip Drive(ScaleSource source = ScaleSource.Auto) =>
        new(Scenario, new() { ScaleSource = source, Points = 1000 }, feed: this with { });
}
