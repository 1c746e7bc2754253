using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace Sparrow.Formats.Drawing;

/// <summary>
/// The one typeface of all pictures, Inter. It is part of this assembly, since a robot may have no fonts, and Skia then draws no text.
/// </summary>
internal sealed class EmbeddedFont : IFontResolver
{
    public SKTypeface Typeface { get; } = SKTypeface.FromData(SKData.CreateCopy(Unpack("/Assets/Inter-Regular.ttf")));

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) => Typeface;

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface;

    /// <summary>
    /// The package keeps its files in one resource of an assembly: the index's length, a version, the number of files,
    /// the name, offset and size of each, and then their contents.
    /// </summary>
    private static byte[] Unpack(string name)
    {
        using BinaryReader package = new(typeof(EmbeddedFont).Assembly.GetManifestResourceStream("Inter")!);
        Assembly fonts = Assembly.Load(package.ReadBytes((int)package.BaseStream.Length));
        using BinaryReader archive = new(fonts.GetManifestResourceStream("!AvaloniaResources")!);
        long contents = sizeof(int) + archive.ReadInt32();
        _ = archive.ReadInt32();
        int count = archive.ReadInt32();
        for (int file = 0; file < count; file++)
        {
            string path = archive.ReadString();
            int offset = archive.ReadInt32();
            int size = archive.ReadInt32();
            if (path == name)
            {
                archive.BaseStream.Position = contents + offset;
                return archive.ReadBytes(size);
            }
        }

        throw new FileNotFoundException("The font's package lacks a file.", name);
    }
}
