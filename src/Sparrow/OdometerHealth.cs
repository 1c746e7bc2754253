using Sparrow.Diagnostics;

namespace Sparrow;

/// <summary>Counts and gauges for diagnostics.</summary>
/// <param name="Keyframes">Keyframes made so far.</param>
/// <param name="Restarts">How often a new map was started after the first.</param>
/// <param name="Points">Points in view of the newest keyframe.</param>
/// <param name="Error">The last tracked frame's photometric error, in grey levels.</param>
/// <param name="Scale">Where metres come from now; <see cref="ScaleSource.None"/> while the scale is arbitrary.</param>
internal readonly record struct OdometerHealth(int Keyframes, int Restarts, int Points, double Error, ScaleSource Scale)
{
    public SolverFaults Faults { get; init; }

    /// <summary>Whether the images have made the window change the calibration's intrinsics by much.</summary>
    public bool HasMendedLens { get; init; }

    /// <summary>The photometric error if the lens may be its cause, and else 0.</summary>
    public double ErrorOfSuspectLens => HasMendedLens ? Error : 0;

    /// <summary>Null until the camera has been compared with wheels or an IMU.</summary>
    public FoundCalibration? Calibration { get; init; }

    /// <summary>
    /// In seconds: how long after its first row the camera exposes its last. About zero for a global shutter, and null until the
    /// camera's velocity has changed enough to show it.
    /// </summary>
    public Found? Readout { get; init; }

    /// <summary>What is wrong with the sensors now. Each is also logged as a warning when it appears. The list never changes.</summary>
    public IReadOnlyList<SensorWarning> Warnings { get => field ?? []; init; }
}
