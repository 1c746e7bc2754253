using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Sensors;

namespace Sparrow.Shutter;

/// <summary>How the camera moved while it took a tracked frame, and what was done about it.</summary>
/// <param name="Header">The frame.</param>
/// <param name="Velocity">The mean since the frame before.</param>
/// <param name="Seconds">Since that frame.</param>
internal record struct FrameMotion(FrameHeader Header, Twist Velocity, double Seconds)
{
    /// <summary>The velocity at the frame's own time. It is known once two more frames have been tracked.</summary>
    public Twist? CentredVelocity { get; set; }

    /// <summary>Of each of its components, in squared radians a second.</summary>
    public double CentredVariance { get; set; }

    /// <summary>The sweep that was taken out of its image.</summary>
    public Twist Unrolled { get; set; }

    /// <summary>Of that sweep's rotation about each axis; null if the shutter was not known to roll.</summary>
    public double? SweepVariance { get; set; }

    /// <summary>The stamp of the keyframe that its skew was measured against, if it was.</summary>
    public long? MeasuredAgainst { get; set; }
}

/// <summary>A frame's skew and velocity, each less its keyframe's.</summary>
/// <param name="KeyframeStamp">Tells the keyframes apart.</param>
/// <param name="Skew">A χ² over the difference of the sweeps.</param>
/// <param name="Change">The difference of the velocities.</param>
/// <param name="Variance">Of each component of that change, in squared radians a second.</param>
internal readonly record struct SkewMeasurement(long KeyframeStamp, NormalEquations Skew, Twist Change, double Variance);

/// <summary>The motions of the last frames in one map. It pairs each measured skew with the velocities that caused it.</summary>
internal sealed class FrameMotions(ShutterSettings settings)
{
    /// <summary>More frames than can be tracked while the mapper makes a keyframe of one.</summary>
    private const int Capacity = 32;

    /// <summary>A velocity is centred by the two intervals before its frame and the two after.</summary>
    private const int Intervals = 4, CentredAge = Intervals / 2;

    /// <summary>A centred velocity errs by this many times the part that its curvature adds, if the stamps jitter.</summary>
    private const double ErrorPerCurvature = 3;

    private readonly FrameMotion[] recent = new FrameMotion[Capacity];
    private readonly NormalEquations[] skews = [.. Enumerable.Range(0, Capacity).Select(_ => new NormalEquations(6))];
    private int count;
    private int last;
    private double centredVariance;

    /// <summary>Copies, which outlast <see cref="recent"/>: of the keyframe that is tracked on, and of the centred frame's.</summary>
    private FrameMotion? trackedKeyframe;
    private FrameMotion? centredKeyframe;

    public FrameMotion? Last => count > 0 ? recent[last] : null;

    /// <summary>Where the skew of the frame goes that will be added next.</summary>
    public NormalEquations NextSkew => skews[IndexOf(age: -1)];

    public void Clear()
    {
        count = 0;
        trackedKeyframe = null;
        centredKeyframe = null;
    }

    /// <returns>Null for a keyframe that a start has made.</returns>
    public FrameMotion? Keyframe(long stamp) => Find(stamp, ref trackedKeyframe);

    public void Add(in FrameMotion motion)
    {
        last = IndexOf(age: -1);
        count = Math.Min(count + 1, Capacity);
        recent[last] = motion;
    }

    /// <summary>Finds the velocity at the frame that now has two after it.</summary>
    /// <param name="inverseDepth">The typical one, which turns a linear velocity into radians a second.</param>
    /// <returns>That frame's measurement, if it has one.</returns>
    public SkewMeasurement? Centre(double inverseDepth)
    {
        if (!AreConsecutive())
        {
            return null;
        }

        // Each velocity is a mean over its interval. The line between two of them misses their curve by ξ″ T⁻ T⁺ / 6.
        ref FrameMotion frame = ref recent[IndexOf(CentredAge)];
        double after = At(CentredAge - 1).Seconds;
        double span = (Spacing(0) + Spacing(CentredAge)) / 2 + Spacing(1);
        Twist curvature = frame.Seconds * after / (6 * span) * (Acceleration(0) + -1 * Acceleration(CentredAge));
        Twist velocity = frame.Velocity + frame.Seconds / 2 * Acceleration(1) + -1 * curvature;
        double error = ErrorPerCurvature * double.Hypot(curvature.Angular.Length, inverseDepth * curvature.Linear.Length);
        centredVariance = double.Lerp(centredVariance, error * error, settings.RateVarianceGain);
        frame.CentredVelocity = velocity;
        frame.CentredVariance = Math.Max(centredVariance, error * error);
        return frame.MeasuredAgainst is { } stamp && Find(stamp, ref centredKeyframe) is { CentredVelocity: { } ofKeyframe } keyframe
            ? new(stamp, skews[IndexOf(CentredAge)], velocity + -1 * ofKeyframe, frame.CentredVariance + keyframe.CentredVariance)
            : null;
    }

    private int IndexOf(int age) => (last - age + Capacity) % Capacity;

    private ref readonly FrameMotion At(int age) => ref recent[IndexOf(age)];

    /// <summary>Whether each of the last frames was tracked from the one before it, with none lost or rejected between.</summary>
    private bool AreConsecutive()
    {
        bool isConsecutive = count >= Intervals;
        for (int age = 0; age < Intervals - 1 && isConsecutive; age++)
        {
            isConsecutive = At(age).Header.SecondsSince(At(age + 1).Header) == At(age).Seconds;
        }

        return isConsecutive;
    }

    /// <summary>In seconds, from the middle of the interval before a frame's own to the middle of that.</summary>
    private double Spacing(int age) => (At(age).Seconds + At(age + 1).Seconds) / 2;

    private Twist Acceleration(int age) => 1 / Spacing(age) * (At(age).Velocity + -1 * At(age + 1).Velocity);

    private FrameMotion? Find(long stamp, ref FrameMotion? copy)
    {
        for (int age = 0; age < count && copy?.Header.Stamp != stamp; age++)
        {
            copy = At(age).Header.Stamp == stamp ? At(age) : null;
        }

        return copy;
    }
}
