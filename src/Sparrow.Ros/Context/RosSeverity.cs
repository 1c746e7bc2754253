using Microsoft.Extensions.Logging;

namespace Sparrow.Ros.Context;

/// <summary>A level of the log, with its name on a ROS console and its code in <c>rcl_interfaces/Log</c>.</summary>
internal sealed record RosSeverity(LogLevel Level, string Name, byte Code)
{
    private static readonly RosSeverity[] All =
    [
        new(LogLevel.Debug, "DEBUG", 10),
        new(LogLevel.Information, "INFO", 20),
        new(LogLevel.Warning, "WARN", 30),
        new(LogLevel.Error, "ERROR", 40),
        new(LogLevel.Critical, "FATAL", 50),
    ];

    /// <summary>ROS has nothing below debug, so a trace counts as that.</summary>
    public static RosSeverity Of(LogLevel level) => All.First(severity => severity.Level >= level);

    /// <summary>The severity with this name or code, as a user types it; or null.</summary>
    public static RosSeverity? Find(string typed)
    {
        string name = typed.Trim().ToUpperInvariant();
        return name == "WARNING" ? Of(LogLevel.Warning) : All.FirstOrDefault(one => name == one.Name || name == $"{one.Code}");
    }
}
