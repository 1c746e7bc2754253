using System.Text.Json;
using Sparrow.Geometry;

namespace Sparrow.Formats.Outputs;

/// <summary>What was found of the sensors' installation while driving, for people and for programs.</summary>
internal static class CalibrationReport
{
    private const string ReadoutKey = "readout_time";

    /// <summary>The cosine of a pitch that is so near a right angle that roll and yaw are one.</summary>
    private const double GimbalLock = 1e-7;

    /// <summary>A key for <c>/diagnostics</c>, a label for the terminal, and the text of each thing that was found.</summary>
    public static IEnumerable<(string Key, string Label, string Text)> Lines(FoundCalibration found)
    {
        Vector3d degrees = double.RadiansToDegrees(1) * found.MountDeviation;
        yield return ("camera_origin", "Optical frame on the base", UrdfOrigin(found.BaseFromCamera));
        yield return (
            "camera_origin_deviation",
            "Its deviation",
            $"{degrees.X:0.00}, {degrees.Y:0.00} and {degrees.Z:0.00} degrees about the base's x, y and z");
        yield return ("camera_delay", "Images are stamped late by", $"{Text(found.CameraDelay, 1000)} ms");
        yield return ("camera_jitter", "Their stamps jitter by", $"{1000 * found.StampJitter:0.00} ms");
        if (found.WheelDelay is Found delay)
        {
            yield return ("wheel_delay", "Wheels are stamped late by", $"{Text(delay, 1000)} ms");
        }

        if (found.Wheels is WheelErrors wheels)
        {
            yield return ("wheel_distance_error", "Wheels overstate distances by", $"{Text(wheels.Distance, 100)} %");
            yield return ("wheel_turn_error", "Wheels overstate turns by", $"{Text(wheels.Turn, 100)} %");
            yield return ("wheel_veer", "Wheels veer left by", $"{Text(wheels.TurnPerMetre, double.RadiansToDegrees(1))} degrees a metre");
        }

        if (found.Imu is ImuBiases imu)
        {
            yield return ("gyroscope_bias", "Gyroscope's bias", $"{Text(imu.Gyroscope, "0.00000")} rad/s");
            yield return ("accelerometer_bias", "Accelerometer's bias", $"{Text(imu.Accelerometer, "0.000")} m/s^2");
        }
    }

    /// <summary>The same of the shutter's readout time, which a camera alone finds too.</summary>
    public static (string Key, string Label, string Text) ReadoutLine(Found readout) =>
        (ReadoutKey, "The shutter's readout time", $"{Text(readout, 1000)} ms");

    /// <summary>In seconds.</summary>
    public static void WriteReadout(Utf8JsonWriter json, Found? readout)
    {
        if (readout is Found found)
        {
            Write(json, ReadoutKey, found);
        }
        else
        {
            json.WriteNull(ReadoutKey);
        }
    }

    /// <summary>In metres, radians and seconds, and the wheels' errors as shares.</summary>
    public static void Write(Utf8JsonWriter json, FoundCalibration found)
    {
        json.WriteStartObject();

        // XML takes either kind of quote, and this one can be pasted from JSON as it stands.
        json.WriteString("camera_origin", UrdfOrigin(found.BaseFromCamera).Replace('"', '\''));
        Write(json, "camera_xyz", found.BaseFromCamera.Translation);
        Write(json, "camera_rpy", RollPitchYaw(found.BaseFromCamera.Rotation));
        Write(json, "camera_rotation_deviation", found.MountDeviation);
        Write(json, "camera_delay", found.CameraDelay);
        json.WritePropertyName("camera_jitter");
        Write(json, found.StampJitter);
        if (found.WheelDelay is Found delay)
        {
            Write(json, "wheel_delay", delay);
        }

        if (found.Wheels is WheelErrors wheels)
        {
            Write(json, "wheel_distance_error", wheels.Distance);
            Write(json, "wheel_turn_error", wheels.Turn);
            Write(json, "wheel_veer", wheels.TurnPerMetre);
        }

        if (found.Imu is ImuBiases imu)
        {
            Write(json, "gyroscope_bias", imu.Gyroscope);
            Write(json, "accelerometer_bias", imu.Accelerometer);
        }

        json.WriteEndObject();
    }

    public static string UrdfOrigin(Pose pose) =>
        $"<origin xyz=\"{Text(pose.Translation, "0.####")}\" rpy=\"{Text(RollPitchYaw(pose.Rotation), "0.#####")}\"/>";

    /// <summary>As URDF has them: turns about the fixed x, y and z, in that order.</summary>
    public static Vector3d RollPitchYaw(Rotation rotation)
    {
        Vector3d x = rotation.Column(0);
        Vector3d y = rotation.Column(1);
        Vector3d z = rotation.Column(2);
        double cosine = double.Hypot(x.X, x.Y);
        double pitch = Math.Atan2(-x.Z, cosine);
        return cosine < GimbalLock ? new(0, pitch, Math.Atan2(-y.X, y.Y)) : new(Math.Atan2(y.Z, z.Z), pitch, Math.Atan2(x.Y, x.X));
    }

    private static string Text(Found found, double factor) => $"{factor * found.Value:0.00} ± {factor * found.Deviation:0.00}";

    /// <summary>A format of three sections keeps the sign off what rounds to zero.</summary>
    private static string Text(Vector3d vector, string format) =>
        string.Join(' ', Enumerable.Range(0, 3).Select(axis => vector[axis].ToString($"{format};-{format};{format}", provider: null)));

    private static void Write(Utf8JsonWriter json, string name, Found found)
    {
        json.WriteStartObject(name);
        json.WritePropertyName("value");
        Write(json, found.Value);
        json.WritePropertyName("deviation");
        Write(json, found.Deviation);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, string name, Vector3d vector)
    {
        json.WriteStartArray(name);
        Array.ForEach([vector.X, vector.Y, vector.Z], number => Write(json, number));
        json.WriteEndArray();
    }

    /// <summary>JSON has no infinity, which is the deviation of what nothing has shown.</summary>
    private static void Write(Utf8JsonWriter json, double number)
    {
        const int Decimals = 7;
        if (double.IsFinite(number))
        {
            json.WriteNumberValue(Math.Round(number, Decimals));
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
