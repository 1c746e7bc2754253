using System.CommandLine;
using Sparrow.Formats;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;
using Sparrow.Ros.Bags;

namespace Sparrow.Cli;

/// <summary>Tells what kind of recording a path is, for every command that takes one.</summary>
internal static class RecordingInput
{
    public static Option<string[]> TopicOption() =>
        new("--topic")
        {
            Description = "Chooses a bag's image, camera_info, exposure, odometry or IMU topic, where it has several.",
            HelpName = "NAME"
        };

    public static IRecording Open(string path, IReadOnlyList<string> topics, ParameterSet parameters)
    {
        if (BagFiles.IsBag(path))
        {
            return new BagRecording(path, topics, parameters.Get(ParameterTable.BaseFrame), Terminal.Warn);
        }

        if (topics.Count > 0)
        {
            throw new InputException(path, "is not a bag, so --topic does not apply");
        }

        if (VideoFile.IsVideo(path))
        {
            return new VideoFile(path, Terminal.Log);
        }

        return File.Exists(path)
            ? throw new InputException(path, "is not a sequence folder, a bag or a video")
            : new SequenceFolder(path, Terminal.Log);
    }
}
