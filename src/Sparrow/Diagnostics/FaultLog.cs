using System.Numerics;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Sparrow.Diagnostics;

/// <summary>
/// Counts every fault of a solver, from any thread. It logs the first, second, fourth, eighth and so on of each kind,
/// so that a fault in every frame cannot flood the log.
/// </summary>
internal sealed partial class FaultLog(ILogger logger)
{
    private long failedFactorisations;
    private long rejectedSteps;
    private long nonFiniteValues;

    /// <summary>Counts, and logs nothing.</summary>
    public FaultLog()
        : this(NullLogger.Instance)
    {
    }

    public SolverFaults Counts => new(
        Interlocked.Read(ref failedFactorisations),
        Interlocked.Read(ref rejectedSteps),
        Interlocked.Read(ref nonFiniteValues));

    /// <summary>Goes on from the counts of another log.</summary>
    public void Add(SolverFaults earlier)
    {
        Interlocked.Add(ref failedFactorisations, earlier.FailedFactorisations);
        Interlocked.Add(ref rejectedSteps, earlier.RejectedSteps);
        Interlocked.Add(ref nonFiniteValues, earlier.NonFiniteValues);
    }

    /// <param name="solver">Where it happened, as it reads after "in".</param>
    public void FailedFactorisation(string solver)
    {
        long count = Interlocked.Increment(ref failedFactorisations);
        if (BitOperations.IsPow2(count))
        {
            LogFailedFactorisation(logger, solver, count);
        }
    }

    /// <inheritdoc cref="FailedFactorisation"/>
    public void RejectedStep(string solver)
    {
        long count = Interlocked.Increment(ref rejectedSteps);
        if (BitOperations.IsPow2(count))
        {
            LogRejectedStep(logger, solver, count);
        }
    }

    /// <inheritdoc cref="FailedFactorisation"/>
    public void NonFiniteValue(string solver)
    {
        long count = Interlocked.Increment(ref nonFiniteValues);
        if (BitOperations.IsPow2(count))
        {
            LogNonFiniteValue(logger, solver, count);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A factorisation failed in {Solver} ({Count} so far): the images leave some motion open.")]
    private static partial void LogFailedFactorisation(ILogger logger, string solver, long count);

    [LoggerMessage(LogLevel.Debug, "A step was rejected in {Solver} ({Count} so far).")]
    private static partial void LogRejectedStep(ILogger logger, string solver, long count);

    [LoggerMessage(LogLevel.Warning, "A value was not finite in {Solver} ({Count} so far), and was thrown away.")]
    private static partial void LogNonFiniteValue(ILogger logger, string solver, long count);
}
