namespace Sparrow.Ros.Sensors;

/// <summary>The ways of packing images that Sparrow knows but does not decode, so that each is refused by its name.</summary>
internal static class UnreadFormats
{
    public const string Cure = "give Sparrow raw, JPEG or PNG images, as `ros2 run image_transport republish` makes them";

    /// <summary>Words in a message's format or encoding. Encoders put their own names around them, as in "h264_nvenc".</summary>
    private static readonly (string Word, string Name)[] Known =
    [
        ("264", "H.264 video"), ("avc", "H.264 video"), ("265", "H.265 video"), ("hevc", "H.265 video"), ("av1", "AV1 video"),
        ("vp8", "VP8 video"), ("vp9", "VP9 video"), ("theora", "Theora video"), ("zstd", "packed with zstd"),
        ("compressedDepth", "compressed depth"),
    ];

    /// <summary>What every unit of an H.264 or H.265 stream begins with, after one more zero or none.</summary>
    private static ReadOnlySpan<byte> StartCode => [0, 0, 1];

    /// <summary>Null if the format is none of these.</summary>
    public static InvalidDataException? Refusal(string format, ReadOnlySpan<byte> data = default)
    {
        bool hasStartCode = data.StartsWith(StartCode) || (data is [0, ..] && data[1..].StartsWith(StartCode));
        string? name = Array.Find(Known, known => format.Contains(known.Word, StringComparison.OrdinalIgnoreCase)).Name
            ?? (hasStartCode ? "H.264 or H.265 video" : null);
        return name is null ? null : new($"the images are {name}, which is not decoded; {Cure}");
    }
}
