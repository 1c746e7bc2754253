using System.CommandLine;
using Microsoft.Extensions.Logging;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Drawing;
using Sparrow.Formats.Outputs;
using Sparrow.Formats.Parameters;
using Sparrow.Formats.Recordings;

namespace Sparrow.Cli;

/// <summary><c>sparrow calibrate</c>: makes <c>pcalib.txt</c> and <c>vignette.png</c>, in DSO's formats.</summary>
internal sealed partial class CalibrateCommand(OfflineOptions options, IRecording recording)
{
    private const string MarkerName = "marker.png";

    private readonly OutputFolder folder = new(options.Out);
    private (int Width, int Height)? size;

    public static Command Create() => new("calibrate", "Finds a camera's response and vignette.")
    {
        Subcommand("response", "Finds the response from a still scene at many exposures.", command => command.Response()),
        Subcommand(
            "vignette",
            $"Finds the vignette from views of a marker on a plain wall. Without INPUT, only writes {MarkerName} to print.",
            command => command.Vignette(),
            WriteMarker),
        Subcommand("auto", "Finds the response and a radial vignette from an ordinary recording.", command => command.Auto()),
    };

    private static Command Subcommand(
        string name, string description, Func<CalibrateCommand, PhotometricResult> calibrate, Action<string>? prepare = null) =>
        OfflineOptions.Command(name, description, isInputOptional: prepare is not null, options =>
        {
            using IRecording? recording = options.Input.Length > 0 || prepare is null
                ? RecordingInput.Open(options.Input, options.Topics, options.Parameters)
                : null;
            prepare?.Invoke(options.Out);
            try
            {
                if (recording is not null)
                {
                    CalibrateCommand command = new(options, recording);
                    command.Save(calibrate(command), $"{name}_plot.png");
                }

                return 0;
            }
            catch (CalibrationException refusal)
            {
                throw new InputException(options.Input, refusal.Message, refusal);
            }
        });

    private static void WriteMarker(string directory)
    {
        new OutputFolder(directory).Write((MarkerName, OutputFolder.Bytes(WallMarker.Printable())));
        Console.WriteLine($"The marker to print is {Path.Join(directory, MarkerName)}");
    }

    private PhotometricResult Response()
    {
        ExposureSweep sweep = new(new SweepSettings());
        ForEachFrame("Reading the sweep", frame => sweep.Add(frame.Image, frame.Exposure));
        return sweep.Solve();
    }

    private PhotometricResult Vignette()
    {
        CameraCalibration camera = CameraRecording.Of(options.Input, recording, options.Parameters, Terminal.Log).Camera;
        WallViews views = new(camera, recording.FrameCount ?? 0, new VignetteSettings());
        bool lacksExposure = false;
        ForEachFrame("Finding the marker", frame =>
        {
            lacksExposure |= frame.Exposure == 0;
            views.Add(frame.Image, frame.Exposure);
        });

        PhotometricResult result = views.Solve();
        if (camera.InverseResponse is null)
        {
            LogTakenAsLinear(Terminal.Log, options.Input);
        }

        if (lacksExposure)
        {
            LogNoExposures(Terminal.Log, options.Input);
        }

        return result;
    }

    private PhotometricResult Auto()
    {
        // Files from an earlier calibration are left out, so that the result depends on the images alone.
        CameraRecording input = CameraRecording.Of(options.Input, recording, options.Parameters, Terminal.Log);
        input = input with { Camera = input.Camera with { InverseResponse = null, Vignette = null } };
        AutoCalibration calibration = new(input.Camera, new AutoCalibrationSettings());
        ParameterSet imagesAlone = options.Parameters.With(ParameterTable.ScaleSource.Name, "none", "calibrate");
        using OfflineOdometry odometry = new(input, imagesAlone, calibration, Terminal.Log);
        Terminal.Progress("Tracking", recording.FrameCount, step =>
        {
            foreach (var _ in odometry.Track().TakeWhile(_ => !calibration.HasEnough))
            {
                step();
            }

            odometry.Finish();
        });
        ForEachFrame("Following points", frame => calibration.Add(frame.Image, frame.Stamp, frame.Exposure), () => calibration.HasSeenAll);

        PhotometricResult result = calibration.Solve();
        if (!calibration.IsAbsolute)
        {
            LogUpToAPower(Terminal.Log, options.Input);
        }

        return result;
    }

    private void ForEachFrame(string label, Action<FrameReading> use, Func<bool>? isDone = null) =>
        Terminal.Progress(label, recording.FrameCount, step =>
        {
            foreach (FrameReading frame in recording.Read().OfType<FrameReading>().TakeWhile(_ => isDone?.Invoke() != true))
            {
                CheckSize(frame.Image.Width, frame.Image.Height);
                use(frame);
                step();
            }
        });

    private void CheckSize(int width, int height)
    {
        Limits.CheckImageSize(options.Input, width, height);
        size ??= (width, height);
        (int Width, int Height) first = size.Value;
        if (first != (width, height))
        {
            throw new InputException(options.Input, $"the images change size from {first.Width}x{first.Height} to {width}x{height}");
        }
    }

    private void Save(PhotometricResult result, string plotName)
    {
        (int Width, int Height) image = size.GetValueOrDefault();
        List<(string Name, Parameter Parameter, byte[] Content)> files = [];
        if (result.InverseResponse is float[] response)
        {
            files.Add(("pcalib.txt", ParameterTable.Response, ResponseFile.Encode(response)));
        }

        if (result.Vignette is float[] vignette)
        {
            files.Add(("vignette.png", ParameterTable.Vignette, PixelMap.EncodeVignette(vignette, image.Width, image.Height)));
        }

        folder.Write([.. files.Select(file => (file.Name, OutputFolder.Bytes(file.Content)))]);
        Console.WriteLine($"Residual: {result.Residual:0.00} grey levels RMS, over {result.Frames} frames.");
        if (folder.TryWritePicture(plotName, () => CalibrationPlot.ToPng(result, image.Width, image.Height), Terminal.Log))
        {
            Console.WriteLine($"The plot is {Path.Join(options.Out, plotName)}");
        }

        Console.WriteLine(
            $"Use it with: {string.Join(' ', files.Select(file => $"-p {file.Parameter.Name}:={Path.Join(options.Out, file.Name)}"))}");
    }

    [LoggerMessage(LogLevel.Warning, "{Path}: the sensor is taken to be linear; if it is not, pass -p camera.response:=pcalib.txt")]
    private static partial void LogTakenAsLinear(ILogger logger, string path);

    [LoggerMessage(LogLevel.Warning, "{Path}: exposure times are missing, so the exposure is taken to be constant")]
    private static partial void LogNoExposures(ILogger logger, string path);

    [LoggerMessage(
        LogLevel.Warning,
        "{Path}: the exposures are missing or hardly vary, so the result is known only up to a power, "
        + "chosen to keep mid-grey in place; do not use it with exposure times that vary")]
    private static partial void LogUpToAPower(ILogger logger, string path);
}
