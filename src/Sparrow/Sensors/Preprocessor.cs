using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Sensors;

/// <summary>Makes a frame of each image: corrected for response and vignette, rectified, smoothed, and halved into a pyramid.</summary>
internal sealed class Preprocessor
{
    private readonly ImageSettings settings;
    private readonly Rectifier rectifier;

    /// <summary>It may be back in the pool, but is reserved there until the next one is prepared.</summary>
    private Frame? last;

    /// <param name="calibration">The camera.</param>
    /// <param name="framesInFlight">How many frames steady tracking needs, which are made at once.</param>
    /// <param name="rectification">How the working camera is chosen.</param>
    /// <param name="settings">How an image becomes a pyramid.</param>
    public Preprocessor(CameraCalibration calibration, int framesInFlight, RectificationSettings rectification, ImageSettings settings)
    {
        this.settings = settings;
        rectifier = new(calibration, rectification, settings);
        if (Math.Min(Camera.Width, Camera.Height) < Pyramid.ShortestSide)
        {
            throw new ArgumentException($"Images must be at least {Pyramid.ShortestSide} pixels wide and high.", nameof(calibration));
        }

        Frames = new Pool<Frame>(() => new(Camera, settings)).Filled(framesInFlight);
    }

    /// <summary>The pinhole camera that images are resampled to.</summary>
    public Pinhole Camera => rectifier.Camera;

    public PhotometricCorrection Correction => rectifier.Correction;

    /// <summary>Where a frame goes when its last owner is done with it.</summary>
    public Pool<Frame> Frames { get; }

    /// <inheritdoc cref="Pyramid.HasTexture"/>
    public bool LastHasTexture => last?.Pyramid.HasTexture() ?? false;

    /// <inheritdoc cref="Rectifier.Check"/>
    public void Check(GreyImage image) => rectifier.Check(image);

    public Frame Prepare(GreyImage image, FrameHeader header)
    {
        Frames.Reserve(null);
        last = Frames.Rent();
        Frames.Reserve(last);
        rectifier.Apply(image, last.Pyramid, settings.Smoothing);
        last.Header = double.IsFinite(header.Exposure) ? header : header with { Exposure = 0 };
        return last;
    }

    /// <summary>A second frame of the last image, for a second owner.</summary>
    public Frame Copy(Frame frame) => Frames.Rent().CopyFrom(frame);

    /// <inheritdoc cref="ByteImage.Compress"/>
    public void CopyLastImageForCorners(Span<byte> grey)
    {
        if (last is not null)
        {
            ByteImage.Compress(last.Pyramid, grey);
        }
    }

    public void CopyLastImage(Span<byte> grey)
    {
        if (last is not null)
        {
            ByteImage.Convert(last.Pyramid[0], ByteImage.LevellingGain(last.Pyramid), grey);
        }
    }
}
