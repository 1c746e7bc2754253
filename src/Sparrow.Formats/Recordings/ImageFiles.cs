using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Sparrow.Formats.Recordings;

/// <summary>The image files of a folder or a zip archive, in natural order (2 before 10), without strays.</summary>
internal sealed partial class ImageFiles : IDisposable
{
    /// <summary>More than the 19 digits of a time in nanoseconds.</summary>
    private const int PaddedDigits = 24;

    private readonly ZipArchive? archive;
    private byte[] buffer = [];

    public ImageFiles(string location)
    {
        Location = location;
        try
        {
            archive = Directory.Exists(location) ? null : ZipFile.OpenRead(location);
            IEnumerable<string> names = archive?.Entries.Select(entry => entry.FullName)
                ?? Directory.EnumerateFiles(location).Select(path => Path.GetFileName(path));
            Names = [.. names.Where(IsFrame)
                .Take(Limits.Frames + 1)
                .OrderBy(NaturalKey, StringComparer.Ordinal)
                .ThenBy(name => name, StringComparer.Ordinal)];
            Check();
            if (NamedTimes.Of(Names) is decimal[] times)
            {
                Names = [.. Names.Zip(times).OrderBy(image => image.Second).Select(image => image.First)];
                Times = [.. times.Order()];
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException or InputException)
        {
            Dispose();
            throw error as InputException
                ?? new InputException(location, $"cannot be read as a folder or a zip archive: {error.Message}", error);
        }
    }

    public string Location { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The times that the names hold, if they do. They then set the order.</summary>
    public IReadOnlyList<decimal>? Times { get; }

    /// <summary>Our own pictures are none, nor are hidden files, such as the "._name.png" that macOS leaves beside each image.</summary>
    public static bool IsFrame(string name) => FrameName().IsMatch(Path.GetFileName(name));

    public string PathOf(string name) => Path.Join(Location, name);

    /// <summary>The bytes are valid until the next call.</summary>
    public ReadOnlySpan<byte> Read(string name)
    {
        if (archive?.GetEntry(name) is not ZipArchiveEntry entry)
        {
            return InputFile.Read(PathOf(name), Limits.ImageFileBytes, ref buffer);
        }

        try
        {
            using Stream stream = entry.Open();
            return InputFile.Read(stream, PathOf(name), Limits.ImageFileBytes, ref buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException(PathOf(name), $"cannot be unpacked: {error.Message}", error);
        }
    }

    public void Dispose() => archive?.Dispose();

    /// <summary>Pads whole numbers to one width. The digits after a point, as in a time in seconds, already sort as text.</summary>
    private static string NaturalKey(string name) =>
        WholeNumber().Replace(Path.ChangeExtension(name, null).ToLowerInvariant(), digits => digits.Value.PadLeft(PaddedDigits, '0'));

    [GeneratedRegex(@"^(?!\.|(vignette|mask|marker|overview|\w+_plot)\.png$).*\.(png|jpe?g|bmp|p[gpn]m|tiff?)$", RegexOptions.IgnoreCase)]
    private static partial Regex FrameName();

    [GeneratedRegex(@"(?<![0-9]\.?)[0-9]+")]
    private static partial Regex WholeNumber();

    private void Check()
    {
        if (Names.Count == 0)
        {
            throw new InputException(Location, "holds no PNG, JPEG, BMP, PNM or TIFF image");
        }

        if (Names.Count > Limits.Frames)
        {
            throw new InputException(Location, $"holds more than the limit of {Limits.Frames} images");
        }

        if (Names.Select(Path.GetDirectoryName).Distinct().Skip(1).Any())
        {
            throw new InputException(Location, "has images in several folders; unpack it, and name the folder to use");
        }

        foreach (ZipArchiveEntry entry in archive?.Entries.Where(entry => IsFrame(entry.FullName)) ?? [])
        {
            Limits.CheckFileSize(PathOf(entry.FullName), entry.Length, Limits.ImageFileBytes);
        }
    }
}
