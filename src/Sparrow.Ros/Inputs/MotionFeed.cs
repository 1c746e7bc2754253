using Sparrow.Geometry;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Inputs;

/// <summary>Takes the waiting readings of the wheels and the IMU to an odometer, on the tracking thread.</summary>
internal sealed class MotionFeed(RobotInput robot)
{
    private long lastWheels = long.MinValue;
    private long lastImu = long.MinValue;

    /// <summary>The next readings may have any stamps.</summary>
    public void Restart()
    {
        lastWheels = long.MinValue;
        lastImu = long.MinValue;
    }

    /// <summary>Up to the first readings after a stamp, so that the odometer can interpolate.</summary>
    public void Feed(Odometer odometer, long stamp)
    {
        while (TakeNext(robot.Wheels, stamp, ref lastWheels, out Pose odomFromBase))
        {
            odometer.AddWheelOdometry(lastWheels, odomFromBase);
        }

        // The node says itself that a mount is missing, with the frames' names.
        while (TakeNext(robot.ImuReadings, stamp, ref lastImu, out ImuMessage imu))
        {
            if (odometer.BaseFromImu is not null)
            {
                odometer.AddImu(lastImu, imu.AngularVelocity, imu.SpecificForce);
            }
        }
    }

    private static bool TakeNext<T>(ReadingQueue<T> queue, long stamp, ref long last, out T value)
        where T : struct
    {
        while (last <= stamp && queue.TryTake(stamp, out (long Stamp, T Value) reading))
        {
            if (reading.Stamp > last)
            {
                last = reading.Stamp;
                value = reading.Value;
                return true;
            }
        }

        value = default;
        return false;
    }
}
