using System.Globalization;
using System.Text.Json;
using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>What a driver says of a frame's exposure. ROS has no standard message for it, so each driver has its own.</summary>
/// <param name="Stamp">The image's stamp, or 0 where the message has none.</param>
/// <param name="Exposure">Exposure time times gain in milliseconds, or 0 where the message does not hold it.</param>
internal readonly record struct ExposureMessage(long Stamp, double Exposure)
{
    /// <summary>RealSense counts gain in sixteenths.</summary>
    private const double RealSenseUnitGain = 16;

    // The range is wide because a plain number may be in seconds or in nanoseconds: only ratios matter.
    private const double LeastExposure = 1e-9;
    private const double MostExposure = 1e12;

    // In bytes, with empty strings. They bound the count that a message can honestly state.
    private const int SmallestStatusSize = 17;
    private const int SmallestPairSize = 8;

    private const double MicrosecondsPerMs = TimeSpan.MicrosecondsPerMillisecond;

    public static IReadOnlyList<string> Types { get; } =
        [RosTypes.FlirMetadata, RosTypes.RealSenseMetadata, RosTypes.Diagnostics, RosTypes.Float32, RosTypes.Float64];

    /// <summary>Reads a message of one of <see cref="Types"/>.</summary>
    public static ExposureMessage Read(string type, ReadOnlySpan<byte> message)
    {
        CdrReader reader = new(message);
        long stamp = type is RosTypes.Float32 or RosTypes.Float64 ? 0 : reader.ReadHeaderStamp();
        double exposure = type switch
        {
            RosTypes.FlirMetadata => ReadFlir(ref reader),
            RosTypes.RealSenseMetadata => ReadRealSense(reader.ReadUtf8()),
            RosTypes.Diagnostics => ReadLibcamera(ref reader),
            RosTypes.Float32 => reader.ReadSingle(),
            RosTypes.Float64 => reader.ReadDouble(),
            _ => throw new ArgumentException($"{type} holds no exposure.", nameof(type)),
        };
        return new(stamp, exposure is > LeastExposure and < MostExposure ? exposure : 0);
    }

    /// <summary>Writes a <c>DiagnosticArray</c>, as libcamera's driver does.</summary>
    public ReadOnlySpan<byte> Write(CdrWriter writer, string frame)
    {
        string microseconds = (Exposure * MicrosecondsPerMs).ToString(CultureInfo.InvariantCulture);
        return new DiagnosticStatus(DiagnosticLevel.Ok, "", "", frame, [("ExposureTime", microseconds), ("AnalogueGain", "1")])
            .Write(writer, Stamp, frame);
    }

    private static double ReadFlir(ref CdrReader reader)
    {
        reader.ReadInt64(); // camera_time
        reader.ReadInt16(); // brightness
        double microseconds = reader.ReadUInt32();
        reader.ReadUInt32(); // max_exposure_time
        double gainDecibels = reader.ReadSingle();
        return microseconds / MicrosecondsPerMs * Math.Pow(10, gainDecibels / 20);
    }

    private static double ReadRealSense(ReadOnlySpan<byte> json)
    {
        double microseconds = 0;
        double gain = 0;
        bool isAutomatic = false;
        bool isColour = false;
        try
        {
            Utf8JsonReader reader = new(json);
            while (reader.Read())
            {
                if (reader.TokenType != JsonTokenType.PropertyName)
                {
                    continue;
                }

                if (reader.ValueSpan.SequenceEqual("actual_exposure"u8) && reader.Read())
                {
                    microseconds = Number(reader.ValueSpan);
                }
                else if (reader.ValueSpan.SequenceEqual("gain_level"u8) && reader.Read())
                {
                    gain = Number(reader.ValueSpan) / RealSenseUnitGain;
                }
                else if (reader.ValueSpan.SequenceEqual("auto_exposure"u8) && reader.Read())
                {
                    isAutomatic = Number(reader.ValueSpan) != 0;
                }
                else if (reader.ValueSpan.SequenceEqual("saturation"u8))
                {
                    isColour = true;
                }
            }
        }
        catch (JsonException error)
        {
            throw new InvalidDataException("json_data is not JSON", error);
        }

        // The colour sensor reports its manual setting, whatever auto exposure does. The infrared ones report the truth.
        return isColour && isAutomatic ? 0 : microseconds / MicrosecondsPerMs * OrOne(gain);
    }

    private static double ReadLibcamera(ref CdrReader reader)
    {
        double microseconds = 0;
        double analogue = 0;
        double digital = 0;
        for (int statuses = reader.ReadCount(SmallestStatusSize); statuses > 0; statuses--)
        {
            reader.ReadByte(); // level
            reader.ReadUtf8(); // name
            reader.ReadUtf8(); // message
            reader.ReadUtf8(); // hardware_id
            for (int pairs = reader.ReadCount(SmallestPairSize); pairs > 0; pairs--)
            {
                ReadOnlySpan<byte> key = reader.ReadUtf8();
                ReadOnlySpan<byte> value = reader.ReadUtf8();
                microseconds = key.SequenceEqual("ExposureTime"u8) ? Number(value) : microseconds;
                analogue = key.SequenceEqual("AnalogueGain"u8) ? Number(value) : analogue;
                digital = key.SequenceEqual("DigitalGain"u8) ? Number(value) : digital;
            }
        }

        return microseconds / MicrosecondsPerMs * OrOne(analogue) * OrOne(digital);
    }

    private static double OrOne(double gain) => gain > 0 ? gain : 1;

    /// <summary>The number, or 0. A driver in C++ writes 1,5 where its locale does.</summary>
    private static double Number(ReadOnlySpan<byte> text)
    {
        Span<byte> plain = stackalloc byte[64];
        if (text.Length > plain.Length)
        {
            return 0;
        }

        text.Replace(plain, (byte)',', (byte)'.');
        return double.TryParse(plain[..text.Length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : 0;
    }
}
