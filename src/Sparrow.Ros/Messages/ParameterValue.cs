using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>The kinds of <c>rcl_interfaces/ParameterValue</c> that Sparrow's parameters have.</summary>
internal enum ParameterType : byte
{
    NotSet,
    Bool,
    Integer,
    Double,
    String,
}

/// <summary><c>rcl_interfaces/ParameterValue</c>, which has a field for each kind of value.</summary>
internal static class ParameterValue
{
    /// <summary>Of bytes, truth values, integers, doubles and strings.</summary>
    private const int ArrayFields = 5;

    /// <summary>No parameter is an array, so this only bounds the work of refusing one.</summary>
    private const int MaxArrayLength = 4096;

    public static ParameterType TypeOf(object? value) => value switch
    {
        bool => ParameterType.Bool,
        long => ParameterType.Integer,
        double => ParameterType.Double,
        string => ParameterType.String,
        _ => ParameterType.NotSet,
    };

    /// <summary>Null for no value, or for an array.</summary>
    public static object? ReadParameterValue(this ref CdrReader reader)
    {
        var type = (ParameterType)reader.ReadByte();
        object?[] scalars = [null, reader.ReadBool(), reader.ReadInt64(), reader.ReadDouble(), reader.ReadString()];
        foreach (int size in (ReadOnlySpan<int>)[sizeof(byte), sizeof(bool), sizeof(long), sizeof(double)])
        {
            reader.Aligned(size, reader.ReadCount(size, MaxArrayLength));
        }

        reader.ReadStrings(MaxArrayLength);
        return scalars.ElementAtOrDefault((int)type);
    }

    public static void WriteParameterValue(this CdrWriter writer, object? value)
    {
        writer.WriteByte((byte)TypeOf(value));
        writer.WriteBool(value is true);
        writer.WriteInt64(value as long? ?? 0);
        writer.WriteDouble(value as double? ?? 0);
        writer.WriteString(value as string);
        for (int array = 0; array < ArrayFields; array++)
        {
            writer.WriteInt32(0);
        }
    }
}
