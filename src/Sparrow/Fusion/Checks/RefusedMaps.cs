using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Checks;

/// <summary>
/// A map that the wheels refuse is usually of something that moves past. But when map after map is refused in the same way,
/// it is the installation that is wrong.
/// </summary>
internal sealed class RefusedMaps
{
    private static readonly CheckSettings Settings = CheckSettings.Default;

    /// <summary>In the camera's axes: where the first map of the present run saw the robot go forward to.</summary>
    private Vector3d direction;
    private long firstStamp;
    private int count;

    /// <summary>The wheels' last motion as of the present run of maps, if they stood still through it.</summary>
    private long? stillSince;
    private bool showDeadWheels;

    /// <summary>Whether the camera has travelled for some time while the wheels did not turn, and they have not turned since.</summary>
    public bool ShowDeadWheels(long? lastMotion) => showDeadWheels && lastMotion == stillSince;

    public void Clear() => count = 0;

    /// <summary>A map was refused while the wheels stood still.</summary>
    /// <param name="stamp">When.</param>
    /// <param name="travel">The camera's on it, along the base's axes.</param>
    /// <param name="lastMotion">When the wheels last turned, if they ever have.</param>
    public void AddAtRest(long stamp, Vector3d travel, long? lastMotion)
    {
        count = lastMotion == stillSince ? count : 0;
        stillSince = lastMotion;
        Count(stamp, Math.Abs(travel.Normalized().X) > Settings.ForwardCosine);
        double needed = lastMotion is null ? Settings.DeadWheelTime : Settings.FrozenWheelTime;
        showDeadWheels = count >= Settings.RefusedMaps && Stamps.Seconds(stamp - firstStamp) > needed;
    }

    /// <summary>A map was refused while they drove.</summary>
    /// <param name="stamp">When.</param>
    /// <param name="seen">The camera's travel on it, in the camera's axes.</param>
    /// <param name="driven">The camera's travel by the wheels meanwhile, in the base's axes.</param>
    /// <param name="baseFromCamera">The mount's rotation.</param>
    /// <returns>A rotation of the mount that would explain the refusals, if one does.</returns>
    public Rotation? AddDriving(long stamp, Vector3d seen, Vector3d driven, Rotation baseFromCamera)
    {
        Vector3d travel = seen.Normalized();
        Vector3d way = driven.Normalized();
        Rotation upright = Upright(travel, way);
        Vector3d forward = upright.Inverse() * Vector3d.Axis(0);
        count = (forward - direction).Length < Settings.SameDirection ? count : 0;
        direction = count == 0 ? forward : direction;
        Count(stamp, (baseFromCamera * travel - way).Length > Settings.SameDirection);
        if (count < Settings.RefusedMaps)
        {
            return null;
        }

        count = 0;
        return upright;
    }

    /// <summary>The mount that turns one direction into the other, and has the image's rows level and its top up.</summary>
    private static Rotation Upright(Vector3d inCamera, Vector3d inBase)
    {
        static Rotation Axes(Vector3d ahead, Vector3d up)
        {
            Vector3d left = up.Cross(ahead).Normalized();
            return Rotation.FromAxes(ahead, left, ahead.Cross(left));
        }

        // The top of a camera that looks straight down is the way ahead, so the lens's own axis counts a little as down.
        Vector3d upInCamera = new(0, -1, -Settings.SameDirection);
        return Axes(inBase, Vector3d.Axis(2)) * Axes(inCamera, upInCamera).Inverse();
    }

    private void Count(long stamp, bool tellsTheStory)
    {
        firstStamp = count == 0 ? stamp : firstStamp;
        count = tellsTheStory ? count + 1 : Math.Max(count - 1, 0);
    }
}
