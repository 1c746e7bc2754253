using System.Text;

namespace Sparrow.Ros.Messages;

/// <summary>Turns the frame names and encodings that every message repeats into strings, allocating each only once.</summary>
internal sealed class NamePool
{
    /// <summary>In bytes: longer than any real frame's name, and short enough for the stack.</summary>
    public const int MaxLength = 256;

    /// <summary>More than a robot has frames. A sender that invents names cannot make the pool grow beyond it.</summary>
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

            name = new string(text);
            names.Add(name);
        }

        return name;
    }
}
