using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Sensors;

/// <summary>What an IMU read, in its own axes.</summary>
/// <param name="Stamp">Nanoseconds.</param>
/// <param name="AngularVelocity">In radians a second.</param>
/// <param name="SpecificForce">Acceleration less gravity, in metres a square second. At rest it points up.</param>
internal readonly record struct ImuReading(long Stamp, Vector3d AngularVelocity, Vector3d SpecificForce);

/// <summary>The recent readings of the IMU. Safe across threads.</summary>
internal sealed class ImuLog(FaultLog faults)
{
    private readonly ImuReading[] ring = new ImuReading[8192];
    private long added;

    public void Add(in ImuReading reading)
    {
        if (!reading.AngularVelocity.IsFinite || !reading.SpecificForce.IsFinite)
        {
            faults.NonFiniteValue("the IMU's readings");
            return;
        }

        lock (ring)
        {
            ring[added++ % ring.Length] = reading;
        }
    }
}
