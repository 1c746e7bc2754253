using System.Diagnostics;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Inputs;

/// <summary>Listens to a camera's driver, on the graph's thread, and fills <see cref="Frames"/>.</summary>
internal sealed class CameraInput : IDisposable
{
    /// <summary>The graph's thread takes images at once, so this only has to cover a service call.</summary>
    private static readonly Qos ImageQos = new(Depth: 10);

    /// <summary>One for each frame that can wait.</summary>
    private static readonly Qos ExposureQos = new(Depth: FrameQueue.Capacity);

    /// <summary>A stream that pauses for this long has stopped: no camera that can be tracked is as slow.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    private readonly NodeContext node;
    private readonly ImageDecoder decoder = new();
    private readonly bool prefersCompressed;
    private readonly bool sharesExposureTopic;
    private long lastRaw = Stopwatch.GetTimestamp();
    private long lastImage;

    public CameraInput(NodeContext node)
    {
        this.node = node;
        RosArguments names = node.Arguments;
        string raw = names.Resolve("image_raw");
        string? compressed = names.Remapped("image_raw/compressed");
        prefersCompressed = compressed is not null && compressed != $"{raw}/compressed";
        Raw = new(node.Graph, raw, [RosTypes.Image], ImageQos, ReceiveImage);
        Compressed = new(node.Graph, compressed ?? $"{raw}/compressed", [RosTypes.CompressedImage], ImageQos, ReceiveImage);
        string exposure = names.Resolve("exposure");
        sharesExposureTopic = SharedDiagnostics.IsTopic(exposure);
        Exposure = new(node.Graph, exposure, ExposureMessage.Types, ExposureQos, ReceiveExposure)
        {
            // Following another node's latched reports would shut out the camera's, which are not latched.
            FollowsLatching = !sharesExposureTopic,
        };
        Calibration = new(node, raw, prefersCompressed ? Compressed.Topic : raw, () => Frames.Hold(false));
        Frames.Hold(!Calibration.IsDescribed);
    }

    public MatchedSubscription Raw { get; }

    public MatchedSubscription Compressed { get; }

    /// <summary>Whichever of the two brings the images.</summary>
    public MatchedSubscription Images => Raw.Received > 0 ? Raw : Compressed;

    public MatchedSubscription Exposure { get; }

    public CalibrationInput Calibration { get; }

    public FrameQueue Frames { get; } = new();

    public StampGuard Stamps { get; } = new();

    /// <summary>While paused, images are not even decoded.</summary>
    public bool IsPaused { get; set; }

    /// <summary>The last image's frame in TF, or null before the first.</summary>
    public string? FrameId { get; private set; }

    /// <summary>The last image message's size in bytes.</summary>
    public int MessageSize { get; private set; }

    public long Received => Raw.Received + Compressed.Received;

    /// <summary>Images that arrived whole, and were never taken from <see cref="Frames"/>.</summary>
    public long Dropped => Frames.Dropped + Stamps.Refused;

    public bool IsSilent => Received == 0 || Stopwatch.GetElapsedTime(lastImage) > 2 * Silence;

    private bool RawIsFlowing => !prefersCompressed && Raw.Received > 0 && Stopwatch.GetElapsedTime(lastRaw) < Silence;

    public void Refresh()
    {
        Exposure.Refresh();
        Calibration.Info.Refresh();

        // Subscribing makes a driver compress, so that is done only when no raw images come.
        Raw.Refresh(wanted: !prefersCompressed);
        bool rawIsSilent = Raw.Publishers.Count == 0 || (Stopwatch.GetElapsedTime(lastRaw) > Silence && Compressed.Publishers.Count > 0);
        Compressed.Refresh(wanted: prefersCompressed || rawIsSilent);
    }

    public void Dispose() => decoder.Dispose();

    private void ReceiveExposure(string type, ReadOnlySpan<byte> message)
    {
        if (!sharesExposureTopic || type != RosTypes.Diagnostics || SharedDiagnostics.HasExposure(message, FrameId))
        {
            Frames.Add(ExposureMessage.Read(type, message));
        }
    }

    private void ReceiveImage(string type, ReadOnlySpan<byte> message)
    {
        long arrival = Stopwatch.GetTimestamp();
        if (type == RosTypes.CompressedImage && RawIsFlowing)
        {
            return;
        }

        lastImage = arrival;
        lastRaw = type == RosTypes.Image ? arrival : lastRaw;
        MessageSize = message.Length;
        if (!IsPaused)
        {
            Enqueue(type, message, arrival);
        }
    }

    private void Enqueue(string type, ReadOnlySpan<byte> message, long arrival)
    {
        ReceivedImage frame = Frames.Rent();
        bool isQueued = false;
        try
        {
            DecodedImage header = decoder.Decode(type, message, frame.Pixels);
            FrameId = header.Frame;
            if (Stamps.Accept(header.Stamp, node.Clock.Now) is long stamp)
            {
                frame.Header = header with { Stamp = stamp };
                frame.Arrival = arrival;
                frame.Epoch = Stamps.Epoch;
                isQueued = true;
                Frames.Add(frame);
            }
        }
        finally
        {
            if (!isQueued)
            {
                Frames.Return(frame);
            }
        }
    }
}
