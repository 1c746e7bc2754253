using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;

namespace Sparrow.Benchmarks;

/// <summary>
/// A recording that passes the same place twice, with the way between repeated without end. Stamps and wheels go on from lap to lap.
/// The lap is held in memory.
/// </summary>
internal sealed class Laps : IRecording
{
    /// <summary>A turn of a radian changes the view about as much as a step of this many metres does.</summary>
    private const double MetresPerRadian = 3;

    private readonly SequenceFolder folder;
    private readonly Reading[] lead;
    private readonly Reading[] lap;
    private readonly long period;

    /// <summary>Takes the wheels' pose at a lap's start to that at its end.</summary>
    private readonly Pose wheelsPerLap;

    public Laps(SequenceFolder folder)
    {
        this.folder = folder;
        (StampedPose start, StampedPose end) = FindLap(GroundTruth.Of(folder.Layout));
        Seam = start.Pose.Inverse() * end.Pose;
        Reading[] all = [.. folder.Read().Select(reading => reading is FrameReading frame ? Soak.Kept(frame) : reading)];
        Reading FrameAt(long stamp) => all.OfType<FrameReading>().MinBy(frame => Math.Abs(frame.Stamp - stamp))!;

        lead = all[..(Array.IndexOf(all, FrameAt(start.Stamp)) + 1)];
        lap = all[lead.Length..(Array.IndexOf(all, FrameAt(end.Stamp)) + 1)];
        period = lap[^1].Stamp - lead[^1].Stamp;
        wheelsPerLap = LastWheels(lap) * LastWheels(lead).Inverse();
    }

    /// <summary>How far the camera jumps from one lap to the next.</summary>
    public Pose Seam { get; }

    public double LapSeconds => period / 1e9;

    public CameraCalibration? Calibration => folder.Calibration;

    public Pose? BaseFromCamera => folder.BaseFromCamera;

    public Pose? ImuFromCamera => folder.ImuFromCamera;

    public int? FrameCount => null;

    public IEnumerable<Reading> Read() => lead.Concat(Repeated());

    public void Dispose() => folder.Dispose();

    private static Pose LastWheels(Reading[] readings) => readings.OfType<WheelReading>().LastOrDefault()?.OdomFromBase ?? Pose.Identity;

    /// <summary>The pose in the first third and that in the last which are most alike, and so are those just before them.</summary>
    private static (StampedPose Start, StampedPose End) FindLap(StampedPose[] truth)
    {
        double Distance(int first, int second)
        {
            Pose step = truth[first].Pose.Inverse() * truth[second].Pose;
            return step.Translation.Length + MetresPerRadian * step.Rotation.Angle;
        }

        int third = truth.Length >= 3 ? truth.Length / 3 : throw new IOException("Laps are found in the ground truth, and there is none.");
        (int start, int end) = Enumerable.Range(1, third)
            .SelectMany(first => Enumerable.Range(truth.Length - third, third).Select(second => (First: first, Second: second)))
            .MinBy(pair => Distance(pair.First, pair.Second) + Distance(pair.First - 1, pair.Second - 1));
        return (truth[start], truth[end]);
    }

    private IEnumerable<Reading> Repeated()
    {
        Pose driven = Pose.Identity;
        for (long later = 0; ; later += period)
        {
            foreach (Reading reading in lap)
            {
                yield return reading is WheelReading wheels
                    ? new WheelReading(wheels.Stamp + later, driven * wheels.OdomFromBase)
                    : reading with { Stamp = reading.Stamp + later };
            }

            driven *= wheelsPerLap;
        }
    }
}
