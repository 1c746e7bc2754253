using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats.Recordings;

namespace Sparrow.Formats.Tests;

/// <summary>The check of the lens on public recordings, as if tracking were lost throughout.</summary>
public class RecordedLensTests : FileTest
{
    [SkippableTheory]
    [InlineData("euroc_mh01")]
    [InlineData("hololens")]
    [InlineData("kitti_00")]
    [InlineData("tartanair")]
    [InlineData("tsukuba")]
    public void OnlyAWrongDistortionIsContradicted(string name)
    {
        using SequenceFolder folder = new(Folders.Shared($"sequences/{name}"), Log);
        CameraCalibration camera = folder.Calibration!;
        Lens other = camera.Lens is PinholeLens ? new RadialTangentialLens(-0.28, 0.074, 0, 0) : new PinholeLens();
        LensCheck right = new(camera, Log, new());
        LensCheck wrong = new(camera with { Lens = other }, Log, new());
        foreach (FrameReading frame in folder.Read().OfType<FrameReading>().Take(new LensCheckSettings().RoundFrames))
        {
            right.Add(frame.Image, TrackingState.Lost, 0);
            wrong.Add(frame.Image, TrackingState.Lost, 0);
        }

        Assert.Null(right.Contradiction);
        Assert.Contains("the images contradict the calibration", Assert.Single(Warnings));
    }
}
