using System.Diagnostics;

namespace Sparrow.Cli.Tests.Offline;

/// <summary>What <c>sparrow</c> did as a process of its own, on a machine that writes 1,5.</summary>
internal sealed record CommandResult(int ExitCode, string Output, string Errors)
{
    public static CommandResult Of(params string[] arguments) => Of(arguments, _ => { });

    public static CommandResult Of(string[] arguments, Action<Process> meanwhile)
    {
        ProcessStartInfo start = new("dotnet", [Path.Join(AppContext.BaseDirectory, "Sparrow.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };
        using Process process = Process.Start(start)!;
        meanwhile(process);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, errors.Result);
    }

    public CommandResult Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }

    public void AssertRefused(string explanation)
    {
        Assert.InRange(ExitCode, 1, 2);
        Assert.Contains(explanation, Assert.Single(Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
