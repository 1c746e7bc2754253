using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Sensors;

namespace Sparrow.Fusion.Checks;

/// <summary>Looks for a pattern that is fixed in the image, whenever any sensor says that the camera has moved well.</summary>
internal sealed class PatternCheck(Pinhole camera, ImageSettings images)
{
    private static readonly CheckSettings Settings = CheckSettings.Default;

    private readonly FixedPattern pattern = new(camera.Width, camera.Height, images);
    private FrameHeader last;
    private int lastKeyframes;

    public SensorWarning? Fault => pattern.IsPresent ? Warnings.FixedPattern : null;

    /// <param name="frame">The next frame.</param>
    /// <param name="keyframes">How many keyframes there have been.</param>
    public void Update(Frame frame, int keyframes)
    {
        bool hasDriven = frame.Header.PredictionSince(last)?.EarlierFromLater is { } motion
            && (motion.Translation.Length > Settings.PatternWay || motion.Rotation.Angle > Settings.PatternTurn);
        bool beginsReckoning = frame.Header.DeadReckoning is not null && frame.Header.PredictionSince(last) is null;
        if (hasDriven || keyframes >= lastKeyframes + Settings.PatternKeyframes)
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
