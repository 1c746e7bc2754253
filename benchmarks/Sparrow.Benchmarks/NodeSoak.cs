using System.Diagnostics;
using Sparrow.Cli;
using Sparrow.Dds;
using Sparrow.Formats.Recordings;
using Sparrow.Ros.Context;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Tools;

namespace Sparrow.Benchmarks;

/// <summary>
/// The robot's side of a long live run: it drives laps before a running node, as fast as that answers, and listens to all that it says.
/// </summary>
internal sealed class NodeSoak(CycloneGraph graph, Process node)
{
    private const int Stretches = 12;

    /// <summary>The frames that may be without a pose yet: one that is being tracked, and one on its way.</summary>
    private const int FramesAhead = 2;

    /// <summary>A frame that has no pose by then, as before the start, will get none.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    /// <summary>Long enough for a node that was launched at the same time to start.</summary>
    private static readonly TimeSpan StartTime = TimeSpan.FromSeconds(30);

    private static readonly string[] OutputTypes =
    [
        RosTypes.Odometry, RosTypes.Pose, RosTypes.Transforms, RosTypes.PointCloud, RosTypes.Path, RosTypes.Image, RosTypes.Diagnostics,
        RosTypes.Log, RosTypes.ParameterEvent,
    ];

    /// <summary>In bytes, in this stretch.</summary>
    private readonly SortedDictionary<string, int> largest = [];
    private readonly List<string[]> rows = [];
    private long poses;
    private long sent;

    /// <summary>The frames that have had their pose, or have been given up.</summary>
    private long answered;
    private (long Sent, long Poses, TimeSpan Cpu) atStretch;

    public static void Run(string path, double hours, double fastestRate, int nodeId)
    {
        using Laps laps = new(new SequenceFolder(path, Terminal.Log));
        Console.WriteLine(
            $"A lap takes {laps.LapSeconds:0.#} s, and ends {laps.Seam.Translation.Length:0.000} m and "
            + $"{double.RadiansToDegrees(laps.Seam.Rotation.Angle):0.00} degrees from its start.\n");
        RosArguments names = new([], "sparrow_soak");
        using CycloneGraph graph = new(names.Node, DdsOptions.FromEnvironment());
        using Process node = Process.GetProcessById(nodeId);
        NodeSoak soak = new(graph, node);
        soak.ListenToAll();
        soak.Drive(new(graph, names, laps, Terminal.Warn), TimeSpan.FromHours(hours), fastestRate);
    }

    /// <summary>Before the player has any topic, all are the node's.</summary>
    private void ListenToAll()
    {
        SpinUntil(() => graph.TopicsOf(RosTypes.ParameterEvent).Any(), StartTime);
        SpinUntil(() => false, Patience);
        foreach (string type in OutputTypes)
        {
            foreach (string topic in graph.TopicsOf(type).ToArray())
            {
                largest[topic] = 0;
                graph.Subscribe(topic, type, new(Depth: 10), message => Hear(topic, type, message.Length));
            }
        }
    }

    private void Hear(string topic, string type, int bytes)
    {
        largest[topic] = Math.Max(largest[topic], bytes);
        if (type == RosTypes.Odometry)
        {
            poses++;
            answered = Math.Min(answered + 1, sent);
        }
    }

    private void Drive(Player player, TimeSpan duration, double fastestRate)
    {
        if (!player.WaitForSubscriber(StartTime, CancellationToken.None))
        {
            throw new IOException($"Nobody subscribes to {player.ImageTopic}.");
        }

        using CancellationTokenSource done = new();
        atStretch.Cpu = node.TotalProcessorTime;
        player.Play(fastestRate, AfterFrame, done.Token);
        Report.Table(["Minute", "Frames", "Poses", "CPU ms a frame", "Resident MB", .. largest.Keys.Select(topic => $"{topic}, kB")], rows);

        void AfterFrame()
        {
            sent++;
            graph.Spin(TimeSpan.Zero);
            SpinUntil(() => sent - answered < FramesAhead, Patience);
            answered = Math.Max(answered, sent - FramesAhead + 1);
            if (player.Played >= duration * (rows.Count + 1) / Stretches)
            {
                EndStretch(player.Played);
            }

            if (rows.Count == Stretches)
            {
                done.Cancel();
            }
        }
    }

    private void EndStretch(TimeSpan driven)
    {
        node.Refresh();
        TimeSpan cpu = node.TotalProcessorTime;
        long frames = sent - atStretch.Sent;
        rows.Add(
        [
            $"{driven.TotalMinutes:0.#}",
            $"{frames}",
            $"{poses - atStretch.Poses}",
            $"{(cpu - atStretch.Cpu).TotalMilliseconds / frames:0.00}",
            $"{node.WorkingSet64 / 1048576.0:0.0}",
            .. largest.Values.Select(bytes => $"{bytes / 1000.0:0.#}"),
        ]);
        Console.Error.WriteLine($"stretch {rows.Count} of {Stretches}: {string.Join(' ', rows[^1])}");
        atStretch = (sent, poses, cpu);
        largest.Keys.ToList().ForEach(topic => largest[topic] = 0);
    }

    private void SpinUntil(Func<bool> isDone, TimeSpan timeout)
    {
        Stopwatch waited = Stopwatch.StartNew();
        while (!isDone() && waited.Elapsed < timeout)
        {
            graph.Spin(timeout - waited.Elapsed);
        }

        if (!isDone() && node.HasExited)
        {
            throw new IOException("The node has ended.");
        }
    }
}
