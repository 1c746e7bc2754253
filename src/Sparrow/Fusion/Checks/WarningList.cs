using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;

namespace Sparrow.Fusion.Checks;

/// <summary>What is wrong with the sensors now. Each warning is logged the first time that it appears.</summary>
internal sealed partial class WarningList(ILogger logger)
{
    private readonly List<SensorWarning> found = [];
    private readonly HashSet<SensorWarning> logged = [];
    private SensorWarning[] current = [];

    /// <summary>It is replaced, never changed, so another thread may keep it.</summary>
    public IReadOnlyList<SensorWarning> Current => current;

    public void Set(params ReadOnlySpan<SensorWarning?> warnings)
    {
        found.Clear();
        foreach (SensorWarning? warning in warnings)
        {
            if (warning is not null)
            {
                found.Add(warning);
                if (logged.Add(warning))
                {
                    Log(logger, warning.Title, warning.Text);
                }
            }
        }

        current = CollectionsMarshal.AsSpan(found).SequenceEqual(current) ? current : [.. found];
    }

    [LoggerMessage(LogLevel.Warning, "{Title}: {Text}")]
    private static partial void Log(ILogger logger, string title, string text);
}
