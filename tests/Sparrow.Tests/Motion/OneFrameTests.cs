using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Simulation;

namespace Sparrow.Tests.Motion;

/// <summary>All that an odometer says lies in one odom frame, whatever happens to its maps.</summary>
public class OneFrameTests
{
    [Fact]
    public void PointsFinalPosesAndPublishedPosesAgreeAcrossAChangeOfScaleAndARestart()
    {
        // The wheels come only after three seconds, which turns the unit into metres. Later the lens is covered in a bend.
        Scenario scenario = new(RobotPath.Drive(new Leg(5.5, 0.8), new Leg(2, 0.6, 0.9), new Leg(2.5, 0.8)))
        {
            Covered = seconds => seconds is >= 5.5 and < 7.5,
        };
        SimulatedFrame WithLateWheels(SimulatedFrame frame) =>
            frame.Stamp < scenario.StampAt(3) ? frame with { WheelOdomFromBase = new(default, default) } : frame;

        Trip trip = new(scenario, new(), alter: WithLateWheels);

        Assert.Equal(1, trip.Health.Restarts);
        Assert.InRange(trip.Scale(8, 10), 0.95, 1.05);
        Assert.All(trip.Steps.Where(step => step.Estimate.HasPose), step =>
            Assert.InRange((trip.Finished[step.Estimate.Stamp].Translation - step.Estimate.OdomFromCamera.Translation).Length, 0, 0.15));

        // A point was picked in its host's image, so it must lie in view of the host's final pose.
        Assert.InRange(trip.Hosts.Count, 1000, int.MaxValue);
        Assert.InRange(trip.Map.Zip(trip.Hosts).Average(each => IsInView(each.First, trip.Finished[each.Second]) ? 1 : 0), 0.97, 1);
        bool IsInView(MapPoint point, Pose odomFromHost)
        {
            Vector3d seen = odomFromHost.Inverse() * new Vector3d(point.X, point.Y, point.Z);
            Pinhole sensor = scenario.Calibration.Sensor;
            return Math.Abs(sensor.Fx * seen.X) < sensor.Cx * seen.Z && Math.Abs(sensor.Fy * seen.Y) < sensor.Cy * seen.Z;
        }
    }

    [Fact]
    public void ACameraThatComesBackAtAnotherSizeKeepsTheBaseWhereItWas()
    {
        Pose mount = new Scenario(RobotPath.Drive(new Leg(1, 0))).BaseFromCamera;
        Estimate Stand(Odometer odometer, int width, long stamp)
        {
            odometer.BaseFromCamera = mount;
            odometer.AddWheelOdometry(stamp, Pose.Identity);
            return odometer.Track(new GreyImage(width, 240, new byte[width * 240]), stamp);
        }

        using Odometer first = new(Optics.Ideal(320, 240), new());
        using Odometer second = new(Optics.Ideal(400, 240), new());
        Assert.True(Stand(first, 320, stamp: 1).HasPose);
        first.Finish();
        second.ContinueFrom(first);
        Estimate estimate = Stand(second, 400, stamp: 50_000_000);

        Assert.True(estimate.HasPose);
        Assert.InRange(estimate.OdomFromBase.Translation.Length + estimate.OdomFromBase.Rotation.Angle, 0, 1e-6);
    }

    [Fact]
    public void AStartThatFailsLeavesTheMapToBeFoundAgain()
    {
        // While the robot stands it is shown another drive. Three frames propose a start, and each fourth refutes it.
        Scenario scenario = new(RobotPath.Drive(new Leg(1.8, 0.8), new Leg(2.4, 0)));
        RobotPath other = RobotPath.Drive(new Leg(2, 0, 1.3), new Leg(2, 2));
        SimulatedRobot elsewhere = new(new(other) { Room = Room.Around(other, seed: 5) });
        GreyImage Flickering(double seconds)
        {
            bool isNegative = (int)Math.Round(seconds * scenario.Rate) % 4 == 3;
            byte[] pixels = elsewhere.Capture(seconds + 0.2).Image.Bytes.ToArray();
            return new(320, 240, isNegative ? pixels.Select(grey => (byte)~grey).ToArray() : pixels);
        }

        SimulatedFrame Distracted(SimulatedFrame frame) => (frame.Stamp - scenario.FirstStamp) / 1e9 is >= 2 and < 2.8 and var seconds
            ? frame with { Image = Flickering(seconds) }
            : frame;

        Trip trip = new(scenario, alter: Distracted);

        Assert.All(trip.Between(2.1, 2.75), step => Assert.Equal(TrackingState.Lost, step.Estimate.State));
        Assert.Equal(TrackingState.Tracking, trip.At(3).Estimate.State);
        Assert.Equal(0, trip.Health.Restarts);
    }
}
