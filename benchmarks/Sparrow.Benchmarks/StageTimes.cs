using System.Diagnostics;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Cli;
using Sparrow.Formats;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;

namespace Sparrow.Benchmarks;

/// <summary>Times the odometer's stages in one more run, inside this process.</summary>
internal static partial class StageTimes
{
    /// <summary>Milliseconds of processor time per frame. A stage that runs within another counts in both.</summary>
    /// <param name="path">The sequence.</param>
    /// <param name="command">The parameters that it sets with <c>-p</c> and <c>--params-file</c> apply.</param>
    public static SortedDictionary<string, double> Of(string path, string command)
    {
        ParameterSet parameters = ParametersIn(command);
        using IRecording recording = RecordingInput.Open(path, topics: [], parameters);
        using ScratchFolder output = new();
        using RunRecorder recorder = new(output.Path, NullLogger.Instance);
        CameraRecording input = CameraRecording.Of(path, recording, parameters, NullLogger.Instance);
        using OfflineOdometry odometry = new(input, parameters, recorder, NullLogger.Instance);

        Dictionary<string, TimeSpan> spent = [];
        Stack<TimeSpan> starts = [];
        using ActivityListener listener = new()
        {
            ShouldListenTo = source => source == Diagnostics.Stage.Source,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStarted = _ => starts.Push(ThreadClock.Now),
            ActivityStopped = stage =>
                spent[stage.OperationName] = ThreadClock.Now - starts.Pop() + spent.GetValueOrDefault(stage.OperationName),
        };
        ActivitySource.AddActivityListener(listener);
        int frames = odometry.Track().Count(step => step.LatencyMs is not null);
        return new(spent.ToDictionary(stage => stage.Key, stage => stage.Value.TotalMilliseconds / frames));
    }

    private static ParameterSet ParametersIn(string command)
    {
        ParameterSet fromFiles = FileOption().Matches(command).Aggregate(
            ParameterSet.Defaults, (set, file) => set.WithFile(file.Groups[1].Value, nodeName: null, Terminal.Log));
        return AssignmentOption().Matches(command).Aggregate(fromFiles, (set, given) => set.WithAssignment(given.Groups[1].Value));
    }

    [GeneratedRegex(@" --params-file +(\S+)")]
    private static partial Regex FileOption();

    [GeneratedRegex(@" (?:-p|--param) +(\S+:=\S+)")]
    private static partial Regex AssignmentOption();
}
