using ScottPlot;
using SkiaSharp;
using Sparrow.Formats.Drawing;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;
using Palette = Sparrow.Formats.Drawing.Palette;

namespace Sparrow.Formats.Tests;

public class PictureTests : FileTest
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    [InlineData(50, 500)]
    public void ARunOfAnyLengthIsDrawn(int poses, int points)
    {
        using RunRecorder recorder = new(Folder.Root, Log);
        for (int frame = 0; frame < poses; frame++)
        {
            recorder.AddFrame(new() { Stamp = frame, State = TrackingState.Tracking }, latencyMs: 3);
            recorder.PoseFinished(frame, new(Rotation.Identity, new(frame, 0, 0)));
        }

        recorder.PointsFinished(0, [.. Enumerable.Range(0, points).Select(index => new MapPoint(index % 50, index % 7, index % 3, 9))]);
        recorder.Save(default);

        Assert.Empty(Warnings);
        using SKBitmap picture = SKBitmap.Decode(Folder["overview.png"]);
        Assert.Equal(poses > 1, Holds(picture, SKRectI.Create(0, 0, 1100, 900), Palette.Accent));
    }

    [Fact]
    public void OneLostFrameInThousandsShows()
    {
        using RunRecorder recorder = new(Folder.Root, Log);
        for (int frame = 0; frame < 4000; frame++)
        {
            recorder.AddFrame(new() { State = frame == 2000 ? TrackingState.Lost : TrackingState.Tracking }, latencyMs: 3);
        }

        recorder.Save(default);

        using SKBitmap picture = SKBitmap.Decode(Folder["overview.png"]);
        SKRectI aboveTheLegend = SKRectI.Create(1160, 652, 420, 200);
        Assert.True(Holds(picture, aboveTheLegend, Palette.Bad));
    }

    [Fact]
    public void PlotsUseTheEmbeddedFontWhateverTheSystemHas()
    {
        using Page page = new(10, 10);

        Assert.Equal("Inter", Fonts.GetTypeface(Fonts.Default, bold: true, italic: false).FamilyName);
    }

    [Fact]
    public void APictureThatFailsIsAWarningAndLeavesNoStaleOne()
    {
        Folder.Write("overview.png", "of an earlier run");

        bool isWritten = new OutputFolder(Folder.Root).TryWritePicture("overview.png", () => throw new DllNotFoundException("Skia"), Log);

        Assert.False(isWritten);
        Assert.Matches("overview.png.*Skia", Assert.Single(Warnings));
        Assert.Empty(Directory.GetFiles(Folder.Root));
    }

    [Fact]
    public void APictureThatCannotBeWrittenCostsNoOtherFile()
    {
        Directory.CreateDirectory(Folder["overview.png"]);
        using RunRecorder recorder = new(Folder.Root, Log);

        recorder.Save(default);

        Assert.Contains("overview.png", Assert.Single(Warnings));
        Assert.Equal(5, Directory.GetFiles(Folder.Root).Length);
    }

    private static bool Holds(SKBitmap picture, SKRectI area, Color colour)
    {
        using SKBitmap part = new();
        picture.ExtractSubset(part, area);
        return part.Pixels.Contains(colour.ToSKColor());
    }
}
