using Sparrow.Diagnostics;
using Sparrow.Geometry;

namespace Sparrow.Estimation.Filter;

/// <summary>What the filter has for the map's scale.</summary>
internal enum ScaleStatus
{
    /// <summary>No sensor can measure it, so it is <see cref="CameraReading.GivenScale"/>.</summary>
    Given,

    /// <summary>It is an unknown, which the motion has not shown yet.</summary>
    Unobserved,

    Observed,
}

/// <summary>A hypothesis's memory beside its filter.</summary>
internal record struct HypothesisStatus
{
    /// <summary>The sum of its χ² and its <see cref="FaultCosts"/>, less that of the most likely hypothesis.</summary>
    public double Cost { get; set; }

    /// <summary>The sensors whose measurements of the last step updated the filter.</summary>
    public SensorSet Accepted { get; set; }

    /// <summary>Those whose measurements it left out.</summary>
    public SensorSet Rejected { get; set; }

    /// <summary>The sensors that it has accepted beside another at any time, so that their calibration means something.</summary>
    public SensorSet Compared { get; set; }

    /// <summary>In how many frames it has rejected the camera on the present map.</summary>
    public int CameraRejections { get; set; }

    /// <summary>Per second: how far a rejected sensor differs from the step, if no majority rejected it.</summary>
    public Twist Disagreement { get; set; }

    public ScaleStatus Scale { get; set; }

    /// <summary>The error of the last <see cref="CameraReading.GivenScale"/>.</summary>
    public double GivenScaleError { get; set; }

    /// <summary>Whether the velocity is known in metres.</summary>
    public bool HasMetricVelocity { get; set; }

    /// <summary>Whether the odom frame's z axis has been set by gravity.</summary>
    public bool IsLevel { get; set; }

    /// <summary>In metres a second: the greatest recent speed.</summary>
    public double TopSpeed { get; set; }

    /// <summary>The factor on the camera's variance.</summary>
    public double CameraNoise { get; set; }

    /// <summary>The factor on the wheels' variance.</summary>
    public double WheelNoise { get; set; }
}

/// <summary>One account of which sensors were wrong when, with the filter that follows from it.</summary>
internal sealed class Hypothesis(FaultLog faults)
{
    private HypothesisStatus status;

    public KalmanFilter Filter { get; } = new(faults);

    public ref HypothesisStatus Status => ref status;

    /// <summary>Its cost if it accepts the sensor that is being tested.</summary>
    public double CostIfAccepted { get; set; }

    /// <summary>Its cost if it rejects that sensor.</summary>
    public double CostIfRejected { get; set; }

    /// <summary>The χ² of that test.</summary>
    public double ChiSquare { get; set; }

    public bool Accepts(SensorSet sensors) => (status.Accepted & sensors) != 0;

    public bool Rejects(SensorSet sensors) => (status.Rejected & sensors) != 0;

    public void CopyFrom(Hypothesis other)
    {
        Filter.CopyFrom(other.Filter);
        status = other.status;
    }
}

/// <summary>One sensor's measurement of one step. The bank treats every sensor alike, through this.</summary>
internal interface ISensorUpdate
{
    SensorSet Sensor { get; }

    /// <summary>The χ² of the measurement, or null if this hypothesis has none to test.</summary>
    double? Test(Hypothesis hypothesis);

    /// <summary>What rejecting it costs.</summary>
    double RejectionCost(Hypothesis hypothesis);

    /// <summary>Updates the filter by the measurement that it has just tested.</summary>
    void Accept(Hypothesis hypothesis);

    /// <summary>Goes on without it.</summary>
    void Reject(Hypothesis hypothesis);
}
