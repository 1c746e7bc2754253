using System.Runtime.InteropServices;
using Sparrow.Images;

namespace Sparrow.Ros.Sensors;

/// <summary>Memory for one decoded image after another.</summary>
internal sealed class GreyBuffer
{
    private byte[] bytes = [];
    private ushort[] words = [];

    public GreyImage Image { get; private set; }

    /// <summary>Makes <see cref="Image"/> one of this size and depth, and returns its memory to be filled.</summary>
    public Span<byte> Reshape(int width, int height, bool wide)
    {
        if ((wide ? words.Length : bytes.Length) != width * height)
        {
            bytes = new byte[wide ? 0 : width * height];
            words = new ushort[wide ? width * height : 0];
        }

        Image = wide ? new GreyImage(width, height, words) : new GreyImage(width, height, bytes);
        return wide ? MemoryMarshal.AsBytes(words.AsSpan()) : bytes;
    }
}
