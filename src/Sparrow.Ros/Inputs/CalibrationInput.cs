using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Cameras;
using Sparrow.Images;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Inputs;

/// <summary>The camera's calibration, from <c>camera_info</c> and the files that parameters name.</summary>
internal sealed class CalibrationInput
{
    private readonly CameraFiles files;
    private readonly string imageTopic;
    private byte[] content = [];
    private volatile CameraInfoMessage? info;
    private (CameraInfoMessage? Info, int Width, int Height) resolvedFor;
    private CameraCalibration? resolved;
    private bool hasForeseen;

    /// <param name="node">The node.</param>
    /// <param name="rawTopic">Unless it is remapped itself, <c>camera_info</c> is looked for beside this, as
    /// image_transport does.</param>
    /// <param name="imageTopic">Where the images come from, which tells whether they are rectified.</param>
    /// <param name="described">Called when a new description has come.</param>
    public CalibrationInput(NodeContext node, string rawTopic, string imageTopic, Action described)
    {
        this.imageTopic = imageTopic;
        files = new(node.Settings.Parameters, node.Log);
        string topic = node.Arguments.Remapped("camera_info") ?? $"{rawTopic[..rawTopic.LastIndexOf('/')]}/camera_info";
        Info = new(node.Graph, topic, [RosTypes.CameraInfo], new(Depth: 2), (_, message) =>
        {
            if (!files.HasGeometry && !CameraInfoMessage.Content(message).SequenceEqual(content))
            {
                info = CameraInfoMessage.Read(message);
                content = CameraInfoMessage.Content(message).ToArray();
                described();
            }
        })
        { FollowsLatching = true };
    }

    public MatchedSubscription Info { get; }

    public bool IsDescribed => files.HasGeometry || info is not null;

    /// <summary>Why the last image had no calibration.</summary>
    public string? Problem { get; private set; }

    /// <summary>What was mended in the calibration, or cannot be a real camera's.</summary>
    public string? Warning { get; private set; }

    /// <summary>
    /// The calibration for an image, which is the same object for as long as it is the same camera; or null.
    /// One thread calls.
    /// </summary>
    public CameraCalibration? For(GreyImage image)
    {
        (CameraInfoMessage? Info, int, int) wanted = (info, image.Width, image.Height);
        if (wanted != resolvedFor)
        {
            resolvedFor = wanted;
            Resolve(wanted.Info, image.Width, image.Height);
        }

        return Problem is null ? resolved : null;
    }

    /// <summary>
    /// Once, if the camera is described before its first image: the calibration for images of the size that it states. The same
    /// thread calls.
    /// </summary>
    public CameraCalibration? Foresee()
    {
        if (hasForeseen || !IsDescribed || resolvedFor != default)
        {
            return null;
        }

        hasForeseen = true;
        CameraInfoMessage? described = info;
        (int Width, int Height)? size =
            described is { BinningX: <= 1, BinningY: <= 1, Region.Width: 0 } ? (described.Width, described.Height) : files.StatedSize;
        try
        {
            resolved = size is { Width: > 0, Height: > 0 } at ? Calibrate(described, at.Width, at.Height, NullLogger.Instance) : null;
            return resolved;
        }
        catch (Exception error) when (error is InvalidDataException or InputException)
        {
            // If the first image has this fault too, it is reported then.
            return null;
        }
    }

    private CameraCalibration Calibrate(CameraInfoMessage? described, int width, int height, ILogger logger) =>
        files.Apply(described?.ToCalibration(width, height, imageTopic, Info.Topic, logger), width, height, Info.Topic, logger);

    private void Resolve(CameraInfoMessage? described, int width, int height)
    {
        List<string> warnings = [];
        CallbackLogger logger = new(warnings.Add);
        Warning = null;
        try
        {
            CameraCalibration calibration = Calibrate(described, width, height, logger);
            Warning = warnings.Count > 0 ? string.Join(". ", warnings) : null;
            bool isSameCamera = calibration.Sensor == resolved?.Sensor && calibration.Lens == resolved.Lens;
            resolved = isSameCamera ? resolved : calibration;
            Problem = null;
        }
        catch (InvalidDataException error)
        {
            Problem = $"{Info.Topic}: {error.Message}";
        }
        catch (InputException error)
        {
            Problem = error.Message;
        }
    }
}
