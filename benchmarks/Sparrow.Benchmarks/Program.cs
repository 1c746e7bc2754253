using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Sparrow;
using Sparrow.Benchmarks;
using Sparrow.OpenCv;
using Sparrow.Simulation;

OpenCvRuntime.Load();

Command kernels = new("kernels", "Times each kernel with BenchmarkDotNet.");
kernels.SetAction(_ => BenchmarkRunner.Run<Kernels>(
    DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))));

Argument<DirectoryInfo[]> folders = new Argument<DirectoryInfo[]>("folders") { Arity = ArgumentArity.OneOrMore }.AcceptExistingOnly();
Option<string> ours = new("--command") { DefaultValueFactory = _ => "./sparrow run {sequence} --out {out} -p scale.source:=none" };
Option<string> peer = new("--peer") { Description = "A command with {sequence} and {out} that writes trajectory.txt and summary.json." };
Option<int> rounds = new("--rounds") { DefaultValueFactory = _ => 3 };
Option<FileInfo> plot = new("--plot") { Description = "A PNG file to draw the result in." };
Command sequences = new("sequences", "Runs whole sequences, in turn with a peer.") { folders, ours, peer, rounds, plot };
sequences.SetAction(line =>
{
    Contest contest = new(line.GetRequiredValue(ours), line.GetValue(peer), Math.Max(line.GetValue(rounds), 1));
    Comparison? startUp = contest.RunStartUp(line.GetRequiredValue(folders)[0]);
    Comparison[] results = [.. line.GetRequiredValue(folders).Select(contest.Run)];
    Report.Print(results, startUp);
    if (line.GetValue(plot) is { } file)
    {
        File.WriteAllBytes(file.FullName, BarCharts.ToPng(results));
    }
});

Argument<DirectoryInfo> one = new Argument<DirectoryInfo>("folder").AcceptExistingOnly();
Option<int> laps = new("--laps") { DefaultValueFactory = _ => 10 };
Command soak = new("soak", "Plays a sequence forwards and backwards in turn, and reports time and memory for each lap.") { one, laps };
soak.SetAction(line => Soak.Run(line.GetRequiredValue(one).FullName, line.GetValue(laps)));

Option<double> hours = new("--hours") { DefaultValueFactory = _ => 2 };
Option<double> rate = new("--rate") { Description = "At most this many times as fast as recorded.", DefaultValueFactory = _ => 100 };
Option<int> node = new("--node") { Description = "The process of the running node.", Required = true };
Command drive = new("drive", "Drives laps of a sequence before a running node, for benchmarks/live.py --soak.") { one, hours, rate, node };
drive.SetAction(line => NodeSoak.Run(line.GetRequiredValue(one).FullName, line.GetValue(hours), line.GetValue(rate), line.GetValue(node)));

Option<int> runs = new("--runs") { DefaultValueFactory = _ => 30 };
Option<int> firstSeed = new("--first-seed");
Command consistency = new("consistency", "Gives the NEES of one second's motion over simulated runs.") { runs, firstSeed };
consistency.SetAction(line =>
{
    Console.WriteLine($"{"sensors",-8}{"x",7}{"y",7}{"z",7}{"roll",7}{"pitch",7}{"yaw",7}");
    foreach (ScaleSource sensors in (ScaleSource[])[ScaleSource.Auto, ScaleSource.Wheels, ScaleSource.Imu, ScaleSource.None])
    {
        double[] nees = ConsistencyTrial.Run(sensors, Enumerable.Range(line.GetValue(firstSeed), line.GetValue(runs)));
        Console.WriteLine($"{sensors,-8}{string.Concat(nees.Select(value => $"{value,7:F2}"))}");
    }
});

return new RootCommand("Sparrow's benchmarks.") { kernels, sequences, soak, drive, consistency }.Parse(args).Invoke();
