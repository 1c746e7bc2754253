using Sparrow.Diagnostics;

namespace Sparrow.Ros.Health;

/// <summary>Keeps the counts of odometers that are gone, so that the node's counts run on through a reset or a new camera.</summary>
internal sealed class HealthTotals
{
    private int keyframes;
    private int restarts;
    private SolverFaults faults;

    /// <summary>The health of an odometer that has seen nothing.</summary>
    public static OdometerHealth None { get; } = new(0, 0, 0, 0, ScaleSource.None);

    /// <summary>Keeps whatever an odometer had counted that its successor does not begin with.</summary>
    public void HandOver(OdometerHealth ended, OdometerHealth successor)
    {
        keyframes += ended.Keyframes - successor.Keyframes;
        restarts += ended.Restarts - successor.Restarts;
        faults += new SolverFaults(
            ended.Faults.FailedFactorisations - successor.Faults.FailedFactorisations,
            ended.Faults.RejectedSteps - successor.Faults.RejectedSteps,
            ended.Faults.NonFiniteValues - successor.Faults.NonFiniteValues);
    }

    /// <summary>The current odometer's health, with the earlier counts added.</summary>
    public OdometerHealth With(OdometerHealth current) => current with
    {
        Keyframes = keyframes + current.Keyframes,
        Restarts = restarts + current.Restarts,
        Faults = faults + current.Faults,
    };
}
