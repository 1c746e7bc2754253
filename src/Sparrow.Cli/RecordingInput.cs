using Sparrow.Formats;
using Sparrow.Formats.Recordings;

namespace Sparrow.Cli;

/// <summary>Tells what kind of recording a path is, for every command that takes one.</summary>
internal static class RecordingInput
{
    public static IRecording Open(string path) =>
        VideoFile.IsVideo(path) ? new VideoFile(path, Terminal.Warn)
        : File.Exists(path) ? throw new InputException(path, "is not a sequence folder, a bag or a video")
        : new SequenceFolder(path, Terminal.Warn);
}
