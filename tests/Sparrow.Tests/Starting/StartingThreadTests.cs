using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Simulation;
using Sparrow.Starting;
using Sparrow.Tests.Motion;

namespace Sparrow.Tests.Starting;

public class StartingThreadTests
{
    private static readonly Scenario Drive = new(RobotPath.Drive(new Leg(1.2, 0.8, 0.2)));
    private static readonly SimulatedFrame[] Recorded = [.. new SimulatedRobot(Drive).Record()];

    private readonly Preprocessor preprocessor = new(Drive.Calibration, framesInFlight: 0, new(), new());

    [Fact]
    public void AMapThatIsNotFetchedKeepsUpWithTheFrames()
    {
        Starter starter = NewStarter(preprocessor.Frames);

        foreach (SimulatedFrame frame in Recorded)
        {
            starter.Add(Prepared(frame), FrameUse.Waiting, isLast: false);
        }

        NewMap map = starter.TakeMap()!;
        Pose found = map.Keyframes[map.Newest.KeyframeNumber].Poses[^1].WorldFromCamera * map.Newest.KeyframeFromFrame;
        Pose truth = Recorded.First(frame => frame.Stamp == map.Keyframes[0].Header.Stamp).WorldFromCamera.Inverse()
            * Recorded[^1].WorldFromCamera;
        Assert.Equal(Recorded.Select(frame => frame.Stamp), map.Frames.Select(frame => frame.Stamp));
        Assert.InRange((found.Rotation.Inverse() * truth.Rotation).Angle, 0, 0.01);
        Assert.InRange((found.Translation.Normalized() - truth.Translation.Normalized()).Length, 0, 0.05);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void AMapThatIsNotFetchedOutlastsABlankFrameAndAStop(bool isCovered, bool isParked)
    {
        Starter starter = NewStarter(preprocessor.Frames);
        GreyImage blank = new(Recorded[0].Image.Width, Recorded[0].Image.Height, new byte[Recorded[0].Image.Bytes.Length]);
        FrameUse use = isParked ? FrameUse.Parked : FrameUse.Waiting;
        Array.ForEach(Recorded[..12], frame => starter.Add(Prepared(frame), FrameUse.Waiting, isLast: false));

        starter.Add(Prepared(isCovered ? Recorded[12] with { Image = blank } : Recorded[12]), use, isLast: false);
        bool endedAtThatFrame = starter.HasMap;
        starter.Add(Prepared(Recorded[13]), use, isLast: true);

        Assert.Equal(!isCovered, endedAtThatFrame);
        Assert.True(starter.HasMap);
        Assert.Equal(Recorded[0].Stamp, starter.TakeMap()!.Frames[0].Stamp);
    }

    [Fact]
    public void FramesAreTakenWhileAMapIsBeingMade()
    {
        // Making a map copies frames, and this pool gives none until the gate opens.
        using ManualResetEventSlim gate = new(), isMaking = new();
        Pool<Frame> copies = new(() =>
        {
            isMaking.Set();
            Assert.True(gate.Wait(TimeSpan.FromMinutes(1)));
            return new(preprocessor.Camera, new());
        });
        using StartingThread starting = new(NewStarter(copies), copies, isLive: true, new());
        SimulatedFrame[] frames = Recorded[..new StartSettings().LongestQueue];

        NewMap?[] meanwhile = [.. frames[..^1].Select(frame => starting.Add(Prepared(frame), FrameUse.Waiting))];
        bool wasHeldUp = isMaking.Wait(TimeSpan.FromMinutes(1));
        NewMap? duringTheStart = starting.Add(Prepared(frames[^1]), FrameUse.Waiting);
        gate.Set();

        Assert.True(wasHeldUp);
        Assert.All([.. meanwhile, duringTheStart], Assert.Null);
        Assert.Equal(frames.Select(frame => frame.Stamp), starting.Finish()!.Frames.Select(frame => frame.Stamp));
    }

    [Fact]
    public void AForgottenSearchGivesNoMap()
    {
        using StartingThread starting = new(NewStarter(preprocessor.Frames), preprocessor.Frames, isLive: true, new());
        Frame[] frames = [.. Recorded[..12].Select(Prepared)];

        Array.ForEach(frames, frame => starting.Add(frame, FrameUse.Waiting));
        starting.ForgetFrames();

        Assert.Null(starting.Finish());
    }

    [Theory]
    [InlineData(ScaleSource.None, 0)]
    [InlineData(ScaleSource.None, 3)]
    [InlineData(ScaleSource.Wheels, 0)]
    [InlineData(ScaleSource.Wheels, 3)]
    [InlineData(ScaleSource.Wheels, 140)]
    public void ARunThatEndsWithItsStartLosesNoPose(ScaleSource source, int silentFrames)
    {
        // Live, the frame that completes a start never fetches its map.
        int frames = new Trip(Drive).Steps.FindIndex(step => step.Estimate.HasPose) + 1;
        Scenario scenario = Drive with { Path = RobotPath.Drive(new Leg(1.2, 0.8, 0.2), new Leg(4, 0.1)) };
        Feed feed = new(scenario) { IsCameraSilent = seconds => seconds > (frames - 0.5) / 30 };

        Trip trip = new(
            scenario,
            new() { Live = true, ScaleSource = source },
            times: Enumerable.Range(0, frames + silentFrames).Select(frame => frame / 30.0),
            feed: feed);

        Assert.DoesNotContain(trip.Steps, step => step.Estimate.State == TrackingState.Tracking);
        Assert.Equal(source == ScaleSource.None ? frames : frames + silentFrames, trip.Finished.Count);
        Assert.Equal(source == ScaleSource.None || silentFrames == 0, trip.Health.Keyframes > 0);
    }

    private Starter NewStarter(Pool<Frame> frames) => new StageFactory(preprocessor, frames, new(), new(), new()).NewStarter();

    private Frame Prepared(SimulatedFrame frame) => preprocessor.Prepare(frame.Image, new(frame.Stamp, frame.Exposure));
}
