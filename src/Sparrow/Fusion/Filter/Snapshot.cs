namespace Sparrow.Fusion.Filter;

/// <summary>A copy of the filter, to go back to.</summary>
internal sealed class Snapshot
{
    private readonly double[] covariance = new double[Errors.Size * Errors.Size];

    public RobotState State { get; private set; }

    public Progress Progress { get; private set; }

    public void Save(KalmanFilter filter, in Progress progress)
    {
        filter.Covariance.CopyTo(covariance);
        State = filter.State;
        Progress = progress;
    }

    public Progress Restore(KalmanFilter filter)
    {
        covariance.CopyTo(filter.Covariance);
        filter.State = State;
        return Progress;
    }
}
