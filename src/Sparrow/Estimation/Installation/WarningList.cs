using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;

namespace Sparrow.Estimation.Installation;

/// <summary>What is wrong with the sensors now. Each warning is logged the first time that it appears.</summary>
internal sealed partial class WarningList(ILogger logger)
{
    private readonly List<SensorWarning> found = [];
    private readonly HashSet<SensorWarning> logged = [];
    private SensorWarning[] current = [];

    /// <summary>It is replaced, never changed, so another thread may keep it.</summary>
    public IReadOnlyList<SensorWarning> Current => current;

    public void AddIf(bool holds, SensorWarning? warning)
    {
        if (holds && warning is not null && !found.Contains(warning))
        {
            found.Add(warning);
            if (logged.Add(warning))
            {
                Log(logger, warning.Title, warning.Text);
            }
        }
    }

    /// <summary>Makes those that have been added since the last call the current ones.</summary>
    public void Publish()
    {
        current = CollectionsMarshal.AsSpan(found).SequenceEqual(current) ? current : [.. found];
        found.Clear();
    }

    [LoggerMessage(LogLevel.Warning, "{Title}: {Text}")]
    private static partial void Log(ILogger logger, string title, string text);
}
