using Sparrow.Diagnostics;
using Sparrow.Fusion.Checks;
using Sparrow.Fusion.Filter;
using Sparrow.Geometry;
using Sparrow.Sensors;

namespace Sparrow.Fusion;

/// <summary>The wheels, the IMU and the mounts as the user gave them, and which of them can be used.</summary>
internal sealed class SensorRig(FaultLog faults)
{
    private readonly ClockCheck wheelClock = new();
    private readonly ClockCheck imuClock = new();
    private readonly RefusedMaps refusals = new();
    private ImuCheck imuCheck = new();
    private Rotation? guessedMount;
    private long? lastStamp;

    public WheelLog Wheels { get; } = new(faults);

    public ImuLog Imu { get; } = new(faults);

    public Pose BaseFromCamera
    {
        get;
        set
        {
            guessedMount = value == field ? guessedMount : null;
            field = value;
        }
    } = Pose.BodyFromOptical;

    public Pose? BaseFromImu
    {
        get;
        set
        {
            imuCheck = value == field ? imuCheck : new();
            field = value;
        }
    }

    /// <summary>What can be used now.</summary>
    public Installation Usable => new(
        BaseFromCamera with { Rotation = guessedMount ?? BaseFromCamera.Rotation },
        IsMountGuessed: guessedMount is not null,
        HasWheels ? Wheels : null,
        imuClock.IsPresent && ImuFault is null ? Imu : null,
        BaseFromImu ?? Pose.Identity);

    public SensorWarning? ImuFault =>
        imuClock.IsOnAnotherClock ? Warnings.ImuClock
        : !imuClock.IsPresent ? null
        : BaseFromImu is null ? Warnings.ImuWithoutMount
        : imuCheck.Fault(isUpright: HasWheels);

    public SensorWarning? WheelFault => wheelClock.IsOnAnotherClock ? Warnings.WheelClock : AreWheelsDead ? Warnings.DeadWheels : null;

    private bool AreWheelsDead => refusals.ShowDeadWheels(Wheels.LastMotion);

    private bool HasWheels => wheelClock.IsPresent && !AreWheelsDead;

    /// <summary>A few refused maps may have been people in the way, so a small difference counts only once driving has proved it.</summary>
    /// <param name="found">The mount as it is known now.</param>
    /// <param name="agreedDistance">In metres: how far the camera has agreed with the other sensors by that mount.</param>
    public SensorWarning? MountFault(Pose found, double agreedDistance)
    {
        CheckSettings settings = CheckSettings.Default;
        double largest = agreedDistance > settings.ProvenDistance ? settings.LargestMountError : settings.LargestUnprovenMountError;
        return (found.Rotation * BaseFromCamera.Rotation.Inverse()).Angle > largest ? Warnings.WrongMount : null;
    }

    /// <summary>The next frame may have any stamp.</summary>
    public void Interrupt() => lastStamp = null;

    /// <summary>Looks at the readings up to a new frame.</summary>
    public void Update(long stamp, ScaleSource choice)
    {
        wheelClock.Update(stamp, choice is ScaleSource.Auto or ScaleSource.Wheels ? Wheels.NewestStamp : null);
        imuClock.Update(stamp, choice is ScaleSource.Auto or ScaleSource.Imu ? Imu.NewestStamp : null);

        // Readings that come late are looked at as far as they have come.
        long to = Math.Min(stamp, Imu.NewestStamp ?? stamp);
        long from = lastStamp ?? to - Stamps.Nanoseconds(SensorSettings.Default.LongestImuExtrapolation / 2);
        lastStamp = imuClock.IsPresent ? Math.Max(to, from) : null;
        if (imuClock.IsPresent && to > from && BaseFromImu is { } mount && Imu.Between(from, to, default) is { } raw)
        {
            imuCheck.AddReadings(raw, Stamps.Seconds(to - from), mount.Rotation);
            if (HasWheels && Wheels.Between(from, to) is { } wheels)
            {
                imuCheck.AddTurn(mount.Rotation * raw.Rotation.Log(), wheels.Step.Angular, Stamps.Seconds(to - from), Witnesses.Wheels);
            }
        }
    }

    /// <summary>The camera has turned between two stamps, about its own axes.</summary>
    public void AddCameraTurn(long from, long to, Vector3d turn)
    {
        if (imuClock.IsPresent && BaseFromImu is { } mount && Imu.Between(from, to, default) is { } raw)
        {
            Rotation baseFromCamera = guessedMount ?? BaseFromCamera.Rotation;
            imuCheck.AddTurn(mount.Rotation * raw.Rotation.Log(), baseFromCamera * turn, Stamps.Seconds(to - from), Witnesses.Camera);
        }
    }

    /// <summary>Hears whom the filter believed on a frame.</summary>
    public void AddVerdict(in FilterStatus status)
    {
        imuCheck.AddVerdict(status.Overruled.HasFlag(Witnesses.Imu), status.Seconds);
        if (status.KnowsScale && status.Accepted(Witnesses.Camera))
        {
            refusals.Clear();
        }
    }

    /// <param name="from">The stamp of the map's first frame.</param>
    /// <param name="to">That of its last.</param>
    /// <param name="travel">The camera's between them, in its own axes.</param>
    /// <param name="agreedDistance">In metres: how far camera and wheels have agreed so far.</param>
    public void AddRefusedMap(long from, long to, Vector3d travel, double agreedDistance)
    {
        if (!HasWheels || Wheels.Between(from, to) is not { } wheels)
        {
            return;
        }

        CheckSettings settings = CheckSettings.Default;
        Pose mount = Usable.BaseFromCamera;
        Vector3d driven = Pose.Exp(wheels.Step) * mount.Translation - mount.Translation;
        if (wheels.Step == default)
        {
            refusals.AddAtRest(to, mount.Rotation * travel, Wheels.LastMotion);
        }
        else if (agreedDistance < settings.ProvenDistance && driven.Length > settings.LeastTravel)
        {
            guessedMount = refusals.AddDriving(to, travel, driven, mount.Rotation) ?? guessedMount;
        }
    }
}
