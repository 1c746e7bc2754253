using System.Numerics;
using Microsoft.Extensions.Logging;
using Sparrow.Ros.Context;

namespace Sparrow.Ros.Outputs;

/// <summary>The last message that could not be sent, and how many could not so far.</summary>
internal sealed record PublishingFailure(string Topic, string Cause, long Count);

/// <summary>Takes the failures of topics that are only looked at, which stop neither the odometry nor later messages.</summary>
internal sealed class PublishingFailures(ILogger log)
{
    private readonly Lock gate = new();
    private volatile PublishingFailure? last;

    public PublishingFailure? Last => last;

    /// <summary>Logs the first, second, fourth, eighth failure and so on, so that a lasting one cannot flood the log.</summary>
    public void Report(string topic, Exception error)
    {
        long count;
        lock (gate)
        {
            count = (last?.Count ?? 0) + 1;
            last = new(topic, error.Message, count);
        }

        try
        {
            if (BitOperations.IsPow2(count))
            {
                log.PublishingFailed(error, topic, count);
            }
        }
        catch (Exception)
        {
            // What broke this topic may have broken /rosout too. The console has the line by then, and Last has the cause.
        }
    }
}
