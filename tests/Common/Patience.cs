using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Sparrow.Testing;

/// <summary>Waits for conditions, for so long that only a failure runs out of time.</summary>
internal static class Patience
{
    public static TimeSpan Limit { get; } = TimeSpan.FromSeconds(60);

    /// <summary>Repeats a step, by default a short sleep, until the condition holds.</summary>
    public static void Until(Func<bool> condition, Action? step = null, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (Stopwatch waited = Stopwatch.StartNew(); !condition();)
        {
            if (waited.Elapsed > Limit)
            {
                Assert.Fail($"This never came true: {what}");
            }

            (step ?? (() => Thread.Sleep(2)))();
        }
    }
}
