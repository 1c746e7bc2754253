using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Sensors;

/// <summary>
/// Finds each image's exposure among the messages around it. It keeps no time: the caller holds an image back, for a
/// bounded while, as long as <see cref="ShouldWait"/> says so, and then calls <see cref="Take"/> once.
/// </summary>
internal sealed class ExposurePairer
{
    /// <summary>In nanoseconds between a message's stamp and its image's: well under half a frame of any usual camera.</summary>
    private const long Tolerance = 2_000_000;

    /// <summary>Several times as many as there can be images waiting.</summary>
    private const int KeptMessages = 128;

    /// <summary>After so many images with no news, a source that came with every image has stopped.</summary>
    private const int SilentImages = 3;

    /// <summary>A source with no stamps that was fresh for so many images in a row is a stream, not a setting.</summary>
    private const int StreamLength = 10;

    private readonly ExposureMessage[] recent = new ExposureMessage[KeptMessages];
    private int next;
    private ExposureMessage latest;
    private long lastImage;
    private int imagesSinceMessage = SilentImages + 1;
    private int imagesSinceMatch;
    private int freshImages;

    public void Add(ExposureMessage message)
    {
        latest = message;
        recent[next] = message;
        next = (next + 1) % recent.Length;
        freshImages = imagesSinceMessage > SilentImages ? 1 : freshImages + Math.Min(imagesSinceMessage, 1);
        imagesSinceMessage = 0;
    }

    /// <summary>Whether this image's message is probably still on its way. Some drivers send it after the image.</summary>
    public bool ShouldWait(long imageStamp) =>
        latest.Stamp != 0 && latest.Exposure > 0 && imagesSinceMessage < SilentImages && Find(imageStamp) < 0
        && (imagesSinceMatch < SilentImages || Find(lastImage) >= 0);

    /// <summary>The exposure of the image in milliseconds, or 0 if it is not known.</summary>
    public double Take(long imageStamp)
    {
        int found = latest.Stamp == 0 ? -1 : Find(imageStamp);
        bool streamStopped = freshImages >= StreamLength && imagesSinceMessage > SilentImages;
        imagesSinceMessage = Math.Min(imagesSinceMessage, SilentImages) + 1;
        imagesSinceMatch = found >= 0 ? 0 : Math.Min(imagesSinceMatch + 1, SilentImages);
        lastImage = imageStamp;
        double unstamped = latest.Stamp == 0 && !streamStopped ? latest.Exposure : 0;
        return found >= 0 ? recent[found].Exposure : unstamped;
    }

    /// <summary>The message nearest to the stamp; of two that are as near, as in a looped bag, the newer.</summary>
    private int Find(long stamp)
    {
        int best = -1;
        long nearest = Tolerance;
        for (int age = 0; age < recent.Length; age++)
        {
            int index = (next + age) % recent.Length;
            if (recent[index].Stamp != 0 && Math.Abs(recent[index].Stamp - stamp) <= nearest)
            {
                best = index;
                nearest = Math.Abs(recent[index].Stamp - stamp);
            }
        }

        return best;
    }
}
