using System.Collections.Concurrent;
using System.Diagnostics;

namespace Sparrow.Cli.Tests.Live;

/// <summary>A process whose output can be watched while it runs.</summary>
internal sealed class RunningProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];
    private int seen;

    public RunningProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        process = Process.Start(start)!;
        process.OutputDataReceived += Collect;
        process.ErrorDataReceived += Collect;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>Standard output and standard error, so far.</summary>
    public IReadOnlyCollection<string> Lines => lines;

    public int Id => process.Id;

    public StreamWriter Input => process.StandardInput;

    /// <summary>Waits for a line that holds the text, by default one after the line that was last waited for.</summary>
    public RunningProcess WaitFor(string text, bool anywhere = false)
    {
        int Find() => lines.ToList().FindIndex(anywhere ? 0 : seen, line => line.Contains(text, StringComparison.Ordinal));

        Patience.Until(() => Find() >= 0 || process.HasExited, what: text);
        Assert.False(process.HasExited, string.Join('\n', lines));
        seen = Math.Max(seen, Find() + 1);
        return this;
    }

    public RunningProcess Signal(string name)
    {
        using Process kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
        return this;
    }

    /// <summary>Waits for the end, and returns all the output.</summary>
    public string Exits(int code = 0)
    {
        Assert.True(process.WaitForExit(5 * Patience.Limit), $"{process.StartInfo.FileName} never ended.");
        process.WaitForExit();
        Assert.True(
            process.ExitCode == code,
            $"Exit code {process.ExitCode}: {string.Join('\n', lines.TakeLast(20).Select(line => line[..Math.Min(line.Length, 300)]))}");
        return string.Join('\n', lines);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }

    private void Collect(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            lines.Enqueue(line.Data);
        }
    }
}
