using System.Diagnostics;

namespace Sparrow.Diagnostics;

/// <summary>Marks the stages for whoever listens, such as the benchmarks. With no listener it costs a comparison.</summary>
internal static class Stage
{
    public static ActivitySource Source { get; } = new("Sparrow");

    public static Activity? Begin(string name) => Source.StartActivity(name);
}
