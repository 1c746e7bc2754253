using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Tests.Messages;

/// <summary>Messages of random fields, laid out by <see cref="HandWritten"/>, which shares no code with the product.</summary>
public sealed class CdrPropertyTests
{
    [Fact]
    public void AnyFieldsAreReadBackInEitherByteOrderAndNoPrefixOfThemIs()
    {
        Random random = new(21);
        for (int trial = 0; trial < 300 * FuzzTests.Effort; trial++)
        {
            object[] fields = [.. Enumerable.Range(0, random.Next(1, 12)).Select(_ => Field(random))];
            byte[] message = HandWritten.Message(bigEndian: random.Next(2) == 0, fields);

            Assert.Equal(fields, Read(message, fields, out int used));
            Assert.Throws<InvalidDataException>(() => Read(message[..random.Next(used)], fields, out _));
        }
    }

    private static object Field(Random random) => random.Next(7) switch
    {
        0 => (byte)random.Next(256),
        1 => (short)random.Next(short.MinValue, short.MaxValue),
        2 => random.Next(int.MinValue, int.MaxValue),
        3 => random.NextInt64(long.MinValue, long.MaxValue),
        4 => random.NextSingle(),
        5 => BitConverter.Int64BitsToDouble(random.NextInt64()),
        _ => new string(random.GetItems<char>("a/é ", random.Next(9))),
    };

    private static List<object> Read(byte[] message, object[] kinds, out int used)
    {
        CdrReader reader = new(message);
        List<object> fields = [];
        foreach (object kind in kinds)
        {
            fields.Add(kind switch
            {
                byte => reader.ReadByte(),
                short => reader.ReadInt16(),
                int => reader.ReadInt32(),
                long => reader.ReadInt64(),
                float => reader.ReadSingle(),
                double => reader.ReadDouble(),
                _ => reader.ReadString(),
            });
        }

        used = message.Length - reader.Rest.Length;
        return fields;
    }
}
