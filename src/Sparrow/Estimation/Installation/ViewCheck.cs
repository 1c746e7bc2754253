using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Sensors;

namespace Sparrow.Estimation.Installation;

/// <summary>Finds what stays in the image while the camera moves: a pattern of spots, or all of it, if the driver repeats it.</summary>
internal sealed class ViewCheck(Pinhole camera, ImageSettings images)
{
    /// <summary>In seconds. An image that repeats for longer draws a warning; drivers send one twice now and then.</summary>
    public const double LongestRepeat = 0.5;

    /// <summary>In metres and radians: after either, or after so many keyframes, a room's image has moved nearly everywhere.</summary>
    private const double Travel = 1, Turn = 0.2, Keyframes = 2;

    /// <summary>So many rows are compared with the last image's. A sensor's noise changes each of them.</summary>
    private const int ComparedRows = 8;

    private readonly FixedPattern pattern = new(camera.Width, camera.Height, images);
    private readonly int[] rowHashes = new int[ComparedRows];
    private FrameHeader last;
    private int lastKeyframes;

    public bool HasFixedPattern => pattern.IsPresent;

    /// <summary>Whether an image that is not blank is the last one again.</summary>
    public bool Repeats(GreyImage image)
    {
        bool isSame = true;
        bool isBlank = true;
        for (int index = 0; index < ComparedRows; index++)
        {
            ReadOnlySpan<byte> row = image.RowBytes((2 * index + 1) * image.Height / (2 * ComparedRows));
            HashCode hash = default;
            hash.AddBytes(row);
            isSame &= rowHashes[index] == hash.ToHashCode();
            rowHashes[index] = hash.ToHashCode();
            isBlank &= row[2..].SequenceEqual(row[..^2]);
        }

        return isSame && !isBlank;
    }

    /// <summary>Looks for a pattern whenever any sensor says that the camera has moved well.</summary>
    /// <param name="frame">The next frame.</param>
    /// <param name="keyframes">How many keyframes there have been.</param>
    public void Update(Frame frame, int keyframes)
    {
        bool hasDriven = frame.Header.PredictionSince(last) is { } motion
            && (motion.Translation.Length > Travel || motion.Rotation.Angle > Turn);
        bool beginsReckoning = frame.Header.DeadReckoning is not null && frame.Header.PredictionSince(last) is null;
        if (hasDriven || keyframes >= lastKeyframes + Keyframes)
        {
            pattern.Compare(frame.Pyramid[0]);
            lastKeyframes = keyframes;
            last = frame.Header;
        }
        else if (beginsReckoning)
        {
            last = frame.Header;
        }
    }
}
