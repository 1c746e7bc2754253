using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Geometry;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Bags;

/// <summary>One camera of a bag, with its calibration, exposures, mount and wheels. A malformed message is counted and skipped.</summary>
internal sealed class BagRecording : IRecording
{
    /// <summary>How many of a topic's first messages are searched for the first image, the calibration or the mount.</summary>
    private const int Searched = 500;

    private readonly string path;
    private readonly Action<string> warn;
    private readonly Bag bag;
    private readonly TopicChoice topics;
    private readonly TransformTree transforms = new();
    private readonly (int Width, int Height, string Frame) camera;
    private readonly string baseFrame;

    /// <param name="path">The bag's folder, or one file.</param>
    /// <param name="topicNames">The topics that the user chose, if any.</param>
    /// <param name="baseFrame">The robot's frame in TF.</param>
    /// <param name="warn">Told of damage and guesses.</param>
    public BagRecording(string path, IEnumerable<string> topicNames, string baseFrame, Action<string> warn)
    {
        this.path = path;
        this.baseFrame = baseFrame.TrimStart('/');
        this.warn = warn;
        bag = new(path, warn);
        try
        {
            topics = new(path, bag.Counts.Keys, topicNames, warn);
            camera = FirstImage();
            BaseFromCamera = FindMount();
        }
        catch (InputException)
        {
            bag.Dispose();
            throw;
        }
    }

    /// <summary>Read when first asked for, so that a parameter can stand in for a driver that was not calibrated.</summary>
    public CameraCalibration? Calibration => field ??= topics.Info is BagTopic info
        ? First(info, message => CameraInfoMessage.Read(message.Data)
            .ToCalibration(camera.Width, camera.Height, topics.Image.Name, Source(info), new CallbackLogger(warn)))
        : null;

    public Pose? BaseFromCamera { get; }

    public int? FrameCount => (int)Math.Min(bag.Counts[topics.Image], int.MaxValue);

    public IEnumerable<Reading> Read()
    {
        using SideTopic<WheelReading> wheels = new(Wheels());
        using SideTopic<ExposureMessage> exposures = new(Exposures());
        using ImageDecoder decoder = new();
        GreyBuffer grey = new();
        ExposurePairer pairer = new();
        foreach ((long time, DecodedImage image) in Parse(topics.Image, message => (message.Time, Decode(decoder, message, grey))))
        {
            long stamp = image.Stamp != 0 || time < CommonFields.Second ? image.Stamp : time;
            foreach (WheelReading wheel in wheels.UpTo(time, stamp))
            {
                yield return wheel;
            }

            foreach (ExposureMessage exposure in exposures.UpTo(time, stamp))
            {
                pairer.Add(exposure);
            }

            yield return new FrameReading(stamp, grey.Image, pairer.Take(stamp) * image.Gain);
        }
    }

    public void Dispose() => bag.Dispose();

    private (int Width, int Height, string Frame) FirstImage()
    {
        using ImageDecoder decoder = new();
        GreyBuffer grey = new();
        string frame = First(topics.Image, message => decoder.Decode(topics.Image.Type, message.Data, grey)).Frame;
        Limits.CheckImageSize(Source(topics.Image), grey.Image.Width, grey.Image.Height);
        return (grey.Image.Width, grey.Image.Height, frame);
    }

    private DecodedImage Decode(ImageDecoder decoder, BagMessage message, GreyBuffer grey)
    {
        DecodedImage image = decoder.Decode(topics.Image.Type, message.Data, grey);
        return grey.Image.Width == camera.Width && grey.Image.Height == camera.Height
            ? image
            : throw new InvalidDataException(
                $"an image is {grey.Image.Width}x{grey.Image.Height}, but the first is {camera.Width}x{camera.Height}");
    }

    private Pose? FindMount()
    {
        Pose? Mount() => camera.Frame == baseFrame ? null : transforms.Find(baseFrame, camera.Frame);
        foreach (BagTopic topic in topics.Transforms.TakeWhile(_ => Mount() is null))
        {
            // Stopping at the last message saves reading the rest of the bag.
            foreach (BagMessage message in bag.Read(topic).Take((int)Math.Min(bag.Counts[topic], Searched)))
            {
                if (TryParse(message, tf => transforms.Add(tf.Data), out _) is string cause)
                {
                    warn($"{Source(topic)}: {cause}; skipped");
                }
            }
        }

        if (Mount() is null && (topics.Transforms.Any() || topics.Wheels is not null))
        {
            warn(
                $"{path}: TF has no transform from {baseFrame} to the images' frame '{camera.Frame}', "
                + "so the camera is taken to be the base");
        }

        return Mount();
    }

    private IEnumerable<(long, long, WheelReading)> Wheels()
    {
        NamePool names = new();
        return Parse(topics.Wheels, message =>
        {
            OdometryMessage odometry = OdometryMessage.Read(message.Data, names);
            Pose odomFromBase = odometry.Child != baseFrame && transforms.Find(odometry.Child, baseFrame) is Pose childFromBase
                ? odometry.Pose * childFromBase
                : odometry.Pose;
            return (message.Time, odometry.Stamp, new WheelReading(odometry.Stamp, odomFromBase));
        });
    }

    private IEnumerable<(long, long, ExposureMessage)> Exposures() => Parse(topics.Exposure, message =>
    {
        ExposureMessage exposure = ExposureMessage.Read(topics.Exposure!.Type, message.Data);
        return (message.Time, exposure.Stamp, exposure);
    });

    private T First<T>(BagTopic topic, Func<BagMessage, T> parse)
    {
        string? firstCause = null;
        foreach (BagMessage message in bag.Read(topic).Take(Searched))
        {
            if (TryParse(message, parse, out T value) is not string cause)
            {
                return value;
            }

            firstCause ??= cause;
        }

        throw new InputException(Source(topic), firstCause ?? "has no message that is whole");
    }

    /// <summary>A topic's good messages. The first bad one is reported at once, and the number of them at the end.</summary>
    private IEnumerable<T> Parse<T>(BagTopic? topic, Func<BagMessage, T> parse)
    {
        long skipped = 0;
        foreach (BagMessage message in bag.Read(topic))
        {
            if (TryParse(message, parse, out T value) is not string cause)
            {
                yield return value;
            }
            else
            {
                skipped++;
                if (skipped == 1)
                {
                    warn($"{Source(topic!)}: {cause}; skipped");
                }
            }
        }

        if (skipped > 1)
        {
            warn($"{Source(topic!)}: {skipped} messages were skipped");
        }
    }

    /// <summary>Returns what is wrong with the message, or null.</summary>
    private static string? TryParse<T>(BagMessage message, Func<BagMessage, T> parse, out T value)
    {
        try
        {
            value = parse(message);
            return null;
        }
        catch (InvalidDataException error)
        {
            value = default!;
            return error.Message;
        }
    }

    private string Source(BagTopic topic) => $"{path}, topic {topic.Name}";
}
