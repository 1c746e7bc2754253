using System.Diagnostics;
using Spectre.Console;

namespace Sparrow.Cli;

/// <summary>What the commands show: progress on standard output, and warnings and errors, a line each, on standard error.</summary>
internal static class Terminal
{
    private const int MostWarnings = 50;

    private static readonly HashSet<string> Warnings = [];
    private static bool showsBar;

    public static void Error(string message) => WriteLine($"sparrow: {message}");

    /// <summary>Shows each warning once, since a recording may be read twice.</summary>
    public static void Warn(string message)
    {
        lock (Warnings)
        {
            if (Warnings.Count <= MostWarnings && Warnings.Add(message))
            {
                WriteLine($"warning: {(Warnings.Count > MostWarnings ? "further warnings are not shown" : message)}");
            }
        }
    }

    /// <summary>Runs <paramref name="work"/> under a progress bar, handing it the action to call after each of its steps.</summary>
    public static void Progress(string label, int? steps, Action<Action> work)
    {
        // The bar is redrawn between steps, not by a thread of its own, whose time would be counted as the odometer's.
        Progress bar = AnsiConsole.Progress().AutoRefresh(false)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn());
        showsBar = !Console.IsOutputRedirected && !Console.IsErrorRedirected;
        try
        {
            bar.Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(label), maxValue: steps ?? int.MaxValue).IsIndeterminate(steps is null);
                Stopwatch sinceDrawn = Stopwatch.StartNew();
                work(() =>
                {
                    task.Increment(1);
                    if (sinceDrawn.ElapsedMilliseconds > 200)
                    {
                        context.Refresh();
                        sinceDrawn.Restart();
                    }
                });
            });
        }
        finally
        {
            showsBar = false;
        }
    }

    public static void WriteLine(string text)
    {
        // File names may hold line ends and escape codes.
        string line = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        Action<string> write = showsBar ? AnsiConsole.WriteLine : Console.Error.WriteLine;
        write(line);
    }
}
