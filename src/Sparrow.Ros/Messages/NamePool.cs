using System.Text;

namespace Sparrow.Ros.Messages;

/// <summary>Turns the frame names and encodings that every message repeats into strings, allocating each only once.</summary>
internal sealed class NamePool
{
    public const int MaxLength = 256;
    private const int MaxNames = 4096;

    private readonly HashSet<string> names = [];

    /// <summary>The name, without the leading slash that ROS 1 drivers put on frames.</summary>
    public string Get(ReadOnlySpan<byte> utf8)
    {
        if (utf8.Length > MaxLength)
        {
            throw new InvalidDataException($"a name has {utf8.Length} bytes; the limit is {MaxLength}");
        }

        Span<char> text = stackalloc char[MaxLength];
        text = text[..Encoding.UTF8.GetChars(utf8.TrimStart((byte)'/'), text)];
        if (!names.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out string? name))
        {
            if (names.Count == MaxNames)
            {
                names.Clear();
            }

            names.Add(name = new string(text));
        }

        return name;
    }
}
