using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Inputs;
using Sparrow.Ros.Messages;
using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Bags;

/// <summary>One camera of a bag, with its calibration, exposures, wheels, IMU and mounts. A malformed message is skipped.</summary>
internal sealed class BagRecording : IRecording
{
    /// <summary>How many of a topic's first messages are searched for the first image, the calibration or the mount.</summary>
    private const int Searched = 500;

    /// <summary>In nanoseconds after the first image: by then a driver that reports exposures has sent one.</summary>
    private const long FirstExposureWait = 2 * CommonFields.Second;

    private readonly string path;
    private readonly Action<string> warn;
    private readonly Bag bag;
    private readonly TopicChoice topics;
    private readonly TransformTree transforms = new();
    private readonly (int Width, int Height, string Frame) camera;
    private readonly string baseFrame;
    private readonly BagTopic? exposureTopic;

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
            exposureTopic = topics.Exposure ?? topics.Diagnostics.FirstOrDefault(HoldsExposures);
            string? imuFrame = FindImuFrame();
            Sources = new()
            {
                Wheels = topics.Wheels?.Name,
                Imu = imuFrame is null ? null : topics.Imu?.Name,
                Exposure = exposureTopic?.Name,
                CameraFrame = camera.Frame,
                ImuFrame = imuFrame,
                HasTransforms = topics.Transforms.Any(),
                Stamping = FindStamping(),
            };
            ReadTransforms();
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

    public Pose? BaseFromCamera => camera.Frame == baseFrame ? null : transforms.Find(baseFrame, camera.Frame);

    public Pose? ImuFromCamera => Sources.ImuFrame is string frame ? transforms.ImuFromCamera(frame, camera.Frame, baseFrame) : null;

    public RecordingSources Sources { get; }

    public int? FrameCount => (int)Math.Min(bag.Counts[topics.Image], int.MaxValue);

    public IEnumerable<Reading> Read()
    {
        using MotionStreams motion = new(Wheels(), Imu());
        using SideStream<ExposureMessage> exposures = new(Exposures());
        using ImageDecoder decoder = new();
        GreyBuffer grey = new();
        ExposurePairer pairer = new();
        foreach ((long time, DecodedImage image) in Parse(topics.Image, message => (message.Time, Decode(decoder, message, grey))))
        {
            bool isUnstamped = Sources.Stamping != Stamping.Own || (image.Stamp == 0 && time >= CommonFields.Second);
            long stamp = isUnstamped ? time : image.Stamp;
            foreach (Reading reading in motion.Before(time, stamp))
            {
                yield return reading;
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

    private Stamping FindStamping()
    {
        List<long> stamps = [];
        foreach (BagMessage message in bag.Read(topics.Image).Take(StampGuard.FrozenFrames))
        {
            if (TryParse(message, StampOf, out long stamp) is null)
            {
                stamps.Add(stamp);
            }
        }

        bool isConstant = stamps.Count > 1 && stamps.TrueForAll(stamp => stamp == stamps[0]);
        return !isConstant ? Stamping.Own : stamps[0] == 0 ? Stamping.Zero : Stamping.Constant;
    }

    /// <summary>An IMU none of whose first messages can be used is left out.</summary>
    private string? FindImuFrame()
    {
        try
        {
            return topics.Imu is null ? null : First(topics.Imu, message => ImuMessage.Read(message.Data, new())).Frame;
        }
        catch (InputException error)
        {
            warn($"{error.Message}; the IMU is not used");
            return null;
        }
    }

    private void ReadTransforms()
    {
        bool LacksAMount() => BaseFromCamera is null || (Sources.ImuFrame is not null && ImuFromCamera is null);
        foreach (BagTopic topic in topics.Transforms.TakeWhile(_ => LacksAMount()))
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
    }

    private IEnumerable<(long, Reading)> Wheels()
    {
        NamePool names = new();
        return Parse<(long, Reading)>(topics.Wheels, message =>
        {
            OdometryMessage odometry = OdometryMessage.Read(message.Data, names);
            Pose odomFromBase = odometry.Child != baseFrame && transforms.Find(odometry.Child, baseFrame) is Pose childFromBase
                ? odometry.Pose * childFromBase
                : odometry.Pose;
            return (message.Time, new WheelReading(odometry.Stamp, odomFromBase));
        });
    }

    private IEnumerable<(long, Reading)> Imu()
    {
        NamePool names = new();
        return Parse<(long, Reading)>(Sources.Imu is null ? null : topics.Imu, message =>
        {
            ImuMessage imu = ImuMessage.Read(message.Data, names);
            return (message.Time, new InertialReading(imu.Stamp, imu.AngularVelocity, imu.SpecificForce));
        });
    }

    private bool HoldsExposures(BagTopic diagnostics)
    {
        long end = First(topics.Image, message => message.Time) + FirstExposureWait;
        return bag.Read(diagnostics).TakeWhile(message => message.Time <= end).Any(HasExposure);
    }

    private bool HasExposure(BagMessage report) =>
        TryParse(report, message => SharedDiagnostics.HasExposure(message.Data, camera.Frame), out bool has) is null && has;

    private IEnumerable<(long, long, ExposureMessage)> Exposures()
    {
        (long, long, ExposureMessage) Read(BagMessage message)
        {
            ExposureMessage exposure = ExposureMessage.Read(exposureTopic!.Type, message.Data);
            return (message.Time, exposure.Stamp, exposure);
        }

        return exposureTopic is not null && TopicChoice.IsSharedDiagnostics(exposureTopic)
            ? StampOrder.Sort(bag.Read(exposureTopic).Where(HasExposure)).Select(Read)
            : Parse(exposureTopic, Read);
    }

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

    /// <summary>A topic's good messages by stamp. The first bad one is reported at once, and their number at the end.</summary>
    private IEnumerable<T> Parse<T>(BagTopic? topic, Func<BagMessage, T> parse)
    {
        long skipped = 0;
        bool hasHeader = topic?.Type is not (RosTypes.Float32 or RosTypes.Float64);
        foreach (BagMessage message in hasHeader ? StampOrder.Sort(bag.Read(topic)) : bag.Read(topic))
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
            value = message.IsTooLarge ? throw CdrReader.TooLarge() : parse(message);
            return null;
        }
        catch (InvalidDataException error)
        {
            value = default!;
            return error.Message;
        }
    }

    private static long StampOf(BagMessage message)
    {
        CdrReader reader = new(message.Data);
        return reader.ReadStamp();
    }

    private string Source(BagTopic topic) => $"{path}, topic {topic.Name}";
}
