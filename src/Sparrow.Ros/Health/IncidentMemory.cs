using System.Diagnostics;

namespace Sparrow.Ros.Health;

/// <summary>
/// One bad message must not leave the node in warning for good, so a fault that counts incidents is forgotten when its count
/// stands still.
/// </summary>
internal sealed class IncidentMemory
{
    /// <summary>Long enough for a person who watches the diagnostics to see it.</summary>
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(30);

    private readonly Dictionary<string, (Fault Fault, long Since)> bySubject = [];

    public bool IsRecent(Fault incident)
    {
        if (bySubject.GetValueOrDefault(incident.Subject).Fault != incident)
        {
            bySubject[incident.Subject] = (incident, Stopwatch.GetTimestamp());
        }

        return Stopwatch.GetElapsedTime(bySubject[incident.Subject].Since) < Duration;
    }
}
