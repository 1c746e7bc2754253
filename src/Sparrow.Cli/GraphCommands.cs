using System.CommandLine;
using Microsoft.Extensions.Logging;
using Sparrow.Dds;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Node;
using Sparrow.Ros.Tools;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Sparrow.Cli;

/// <summary><c>sparrow node</c>, <c>play</c> and <c>check</c>: the commands that join the user's ROS graph.</summary>
internal static partial class GraphCommands
{
    /// <summary>As multiples of the recorded speed. Anything beyond is a slip of the keyboard.</summary>
    private const double SlowestRate = 0.001;
    private const double FastestRate = 1000;

    /// <summary>Long enough for a node that was launched at the same time to start.</summary>
    private static readonly TimeSpan SubscriberWait = TimeSpan.FromSeconds(10);

    /// <summary>Long enough for discovery, and then to measure a camera's rate.</summary>
    private static readonly TimeSpan ListeningTime = TimeSpan.FromSeconds(4);

    public static Command Node()
    {
        Argument<string[]> ros = RosArgumentList();
        Command command = new("node", "Runs the ROS 2 node, on Cyclone DDS.") { ros };
        command.SetAction(parsed => NodeProgram.Run(parsed.GetValue(ros) ?? [], Connect));
        return command;
    }

    public static Command Play()
    {
        Argument<string> input = new("INPUT") { Description = "A sequence folder, a bag or a video." };
        Option<double> rate =
            new("--rate") { Description = "How many times as fast as recorded.", HelpName = "X", DefaultValueFactory = _ => 1 };
        Option<string[]> topics = RecordingInput.TopicOption();
        Argument<string[]> ros = RosArgumentList();
        Command command = new("play", "Publishes a recording as its drivers would, with the recorded stamps.") { input, rate, topics, ros };
        command.SetAction(parsed => Play(
            parsed.GetRequiredValue(input),
            parsed.GetValue(rate),
            parsed.GetValue(topics) ?? [],
            new(parsed.GetValue(ros) ?? [], "sparrow_play")));
        return command;
    }

    public static Command Check()
    {
        Argument<string[]> ros = RosArgumentList();
        Command command =
            new("check", "Listens to the camera for a few seconds, and says what is missing or wrong. Takes the node's arguments.") { ros };
        command.SetAction(parsed => Check(new(parsed.GetValue(ros) ?? [])));
        return command;
    }

    private static Argument<string[]> RosArgumentList() =>
        new("--ros-args") { Description = "Then, as for any node: -p name:=value, -r from:=to, --params-file FILE, --log-level LEVEL." };

    private static CycloneGraph Connect(NodeName name) => new(name, DdsOptions.FromEnvironment());

    private static int Play(string path, double rate, string[] topics, RosArguments arguments)
    {
        if (rate is not (>= SlowestRate and <= FastestRate))
        {
            throw new InputException("--rate", $"must be from {SlowestRate} to {FastestRate}, not {rate}");
        }

        using StopSignal stop = new();
        using IRecording recording = RecordingInput.Open(path, topics, arguments.ReadParameters(Terminal.Warn));
        using CycloneGraph graph = Connect(arguments.Node);
        Player player = new(graph, arguments, recording, warning => Terminal.Warn($"{path}: {warning}"));
        if (recording is SequenceFolder { Layout.Camera: var files } && (files.Response ?? files.Vignette) is not null)
        {
            Console.WriteLine("No topic carries the photometric calibration. The node takes it as"
                + (files.Response is null ? "" : $" -p camera.response:={files.Response}")
                + (files.Vignette is null ? "" : $" -p camera.vignette:={files.Vignette}"));
        }

        if (!player.WaitForSubscriber(SubscriberWait, stop.Token) && !stop.Token.IsCancellationRequested)
        {
            LogNoSubscriber(Terminal.Log, player.ImageTopic, graph.Transport.Isolation is string cause ? $" ({cause})" : "");
        }

        int frames = 0;
        Terminal.Progress("Playing", recording.FrameCount, step => player.Play(rate, step + (() => frames++), stop.Token));
        Console.WriteLine($"Published {frames} images on {player.ImageTopic}");
        return stop.Token.IsCancellationRequested ? Interruption.ExitCode : 0;
    }

    /// <summary>It reads the arguments as the node would, but joins under another name, since the node may be running.</summary>
    private static int Check(RosArguments arguments)
    {
        using StopSignal stop = new();
        using CycloneGraph graph = Connect(arguments.Node with { Name = "sparrow_check" });
        using Checkup checkup = new(graph, arguments, Terminal.WriteLine);
        Console.WriteLine($"Listening for {ListeningTime.TotalSeconds} seconds");
        using var listening = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
        listening.CancelAfter(ListeningTime);
        CheckReport report = checkup.Run(listening.Token);

        IEnumerable<(string, string)> faults =
            report.Faults.Select(fault => (fault.Level == DiagnosticLevel.Ok ? "note" : $"{fault.Level}".ToLowerInvariant(), $"{fault}"));
        foreach ((string verdict, string text) in report.Found.Select(found => ("ok", found)).Concat(faults))
        {
            Console.WriteLine($"{verdict,-8}{NodeLog.Printable(text)}");
        }

        return report.Faults.All(fault => fault.Level == DiagnosticLevel.Ok) ? 0 : 1;
    }

    [LoggerMessage(LogLevel.Warning, "{Topic}: nobody subscribes yet{Cause}; playing anyway")]
    private static partial void LogNoSubscriber(ILogger logger, string topic, string cause);
}
