using Sparrow.Geometry;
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

    private readonly Preprocessor preprocessor = new(Drive.Calibration, framesInFlight: 0);

    [Fact]
    public void AMapThatIsNotFetchedKeepsUpWithTheFrames()
    {
        Starter starter = NewStarter(preprocessor.Frames);

        foreach (SimulatedFrame frame in Recorded)
        {
            starter.Add(Prepared(frame), hasPose: false, isLast: false);
        }

        NewMap map = starter.TakeMap()!;
        Pose found = map.Keyframes[map.Newest.KeyframeNumber].Poses[^1].WorldFromCamera * map.Newest.KeyframeFromFrame;
        Pose truth = Recorded.First(frame => frame.Stamp == map.Keyframes[0].Header.Stamp).WorldFromCamera.Inverse()
            * Recorded[^1].WorldFromCamera;
        Assert.Equal(Recorded.Select(frame => frame.Stamp), map.Frames.Select(frame => frame.Stamp));
        Assert.InRange((found.Rotation.Inverse() * truth.Rotation).Angle, 0, 0.01);
        Assert.InRange((found.Translation.Normalized() - truth.Translation.Normalized()).Length, 0, 0.05);
    }

    [Fact]
    public void FramesAreTakenWhileAMapIsBeingMade()
    {
        // Making a map copies frames, and this pool gives none until the gate opens.
        using ManualResetEventSlim gate = new(), isMaking = new();
        Pool<Frame> copies = new(() =>
        {
            isMaking.Set();
            gate.Wait();
            return new(preprocessor.Camera);
        });
        using StartingThread starting = new(NewStarter(copies), copies, isLive: true);
        SimulatedFrame[] frames = Recorded[..StartSettings.Default.LongestQueue];

        NewMap?[] meanwhile = [.. frames[..^1].Select(frame => starting.Add(Prepared(frame), hasPose: false))];
        bool wasHeldUp = isMaking.Wait(TimeSpan.FromMinutes(1));
        NewMap? duringTheStart = starting.Add(Prepared(frames[^1]), hasPose: false);
        gate.Set();

        Assert.True(wasHeldUp);
        Assert.All([.. meanwhile, duringTheStart], Assert.Null);
        Assert.Equal(frames.Select(frame => frame.Stamp), starting.Finish()!.Frames.Select(frame => frame.Stamp));
    }

    [Fact]
    public void AForgottenSearchGivesNoMap()
    {
        using StartingThread starting = new(NewStarter(preprocessor.Frames), preprocessor.Frames, isLive: true);
        Frame[] frames = [.. Recorded[..12].Select(Prepared)];

        Array.ForEach(frames, frame => starting.Add(frame, hasPose: false));
        starting.ForgetFrames();

        Assert.Null(starting.Finish());
    }

    [Theory]
    [InlineData(ScaleSource.None)]
    [InlineData(ScaleSource.Wheels)]
    public void ARunThatEndsDuringItsStartLosesNoPose(ScaleSource source) =>
        new Trip(Drive, new() { Live = true, ScaleSource = source }, times: Enumerable.Range(0, 12).Select(frame => frame / 30.0))
            .AssertFollows(metres: 0.02, radians: 0.01);

    private Starter NewStarter(Pool<Frame> frames) => new(preprocessor.Camera, new(), preprocessor.Correction, frames, new());

    private Frame Prepared(SimulatedFrame frame) => preprocessor.Prepare(frame.Image, new(frame.Stamp, frame.Exposure));
}
