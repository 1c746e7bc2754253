namespace Sparrow.Diagnostics;

/// <summary>How often the odometry's solvers could not do what they were asked.</summary>
/// <param name="FailedFactorisations">Systems that were not positive definite.</param>
/// <param name="RejectedSteps">Steps that were solved for and not taken. The tracker rejects a few in ordinary running.</param>
/// <param name="NonFiniteValues">Results that held a NaN or an infinity, and were thrown away.</param>
internal readonly record struct SolverFaults(long FailedFactorisations, long RejectedSteps, long NonFiniteValues)
{
    public static SolverFaults operator +(SolverFaults a, SolverFaults b) => new(
        a.FailedFactorisations + b.FailedFactorisations,
        a.RejectedSteps + b.RejectedSteps,
        a.NonFiniteValues + b.NonFiniteValues);
}
