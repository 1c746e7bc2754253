namespace Sparrow.Fusion.Filter;

/// <summary>A copy of the filter, to go back to.</summary>
internal sealed class Snapshot
{
    private readonly double[] covariance = new double[ErrorIndex.Size * ErrorIndex.Size];

    public RobotState State { get; private set; }

    public FilterStatus Status { get; private set; }

    public void Save(KalmanFilter filter, in FilterStatus status)
    {
        filter.Covariance.CopyTo(covariance);
        State = filter.State;
        Status = status;
    }

    public FilterStatus Restore(KalmanFilter filter)
    {
        covariance.CopyTo(filter.Covariance);
        filter.State = State;
        return Status;
    }
}
