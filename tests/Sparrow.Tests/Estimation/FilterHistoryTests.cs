using Sparrow.Estimation.Filter;
using Sparrow.Estimation.Installation;
using Sparrow.Geometry;

namespace Sparrow.Tests.Estimation;

public class FilterHistoryTests
{
    private const long FrameTime = 100_000_000;

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void LateReadingsGiveWhatPunctualOnesWould(int framesLate)
    {
        const int Frames = 40;
        static double Path(int frame) => 0.1 * frame + 0.05 * Math.Sin(0.3 * frame);
        int Arrived(int frame) => frame < 5 || frame == Frames - 1 ? frame + 2 : Math.Max(frame - framesLate, 6);

        KalmanFilter punctual = Drive(Frames, Path, frame => frame + 2, isSeen: true);
        KalmanFilter late = Drive(Frames, Path, Arrived, isSeen: true);

        Assert.Equal(2.5, punctual.State.Scale, 0.05);
        Assert.Equal(punctual.State.Scale, late.State.Scale, 1e-3);
        Assert.Equal(punctual.State.OdomFromBase.Translation.X, late.State.OdomFromBase.Translation.X, 1e-3);
        Assert.Equal(punctual.Deviation(Errors.OdomFromBase), late.Deviation(Errors.OdomFromBase), 1e-3);
    }

    [Fact]
    public void ACarThatSlowsDownIsNotTakenToBeOnALevelFloor()
    {
        // After ten frames of some step in metres, and then 5 m at a walking pace.
        static double TiltError(double firstStep) =>
            Drive(60, frame => firstStep * Math.Min(frame, 10) + 0.1 * Math.Max(frame - 10, 0), frame => frame + 2, isSeen: false)
                .Deviation(Errors.Tilt);

        Assert.True(TiltError(firstStep: 1) > 3 * TiltError(firstStep: 0.2));
    }

    [Fact]
    public void AReadingThatIsNotFiniteIsRejectedEvenFromACameraAlone()
    {
        FilterHistory history = new(new(new(), new(), new()), new(), longestReach: 200 * FrameTime, new());
        Pose forward = new(Rotation.Identity, new(0, 0, 0.1));
        for (int frame = 0; frame < 6; frame++)
        {
            Covariance drift = Covariances.Isotropic(frame == 3 ? double.NaN : 1e-3, 1e-3);
            history.Open(new(frame * FrameTime, default, Pose.BodyFromOptical, SensorSet.None), isReinstalled: false);
            history.Close(new(frame == 0 ? null : forward, Covariances.Isotropic(1e-3, 1e-3), drift, 0, InverseDepth: 1, Agreement: 1));
            Assert.Equal(frame == 3, history.Filter.MostLikely.Rejects(SensorSet.Camera));
        }

        Assert.Equal(0.5, history.Filter.MostLikely.Filter.State.OdomFromBase.Translation.X, 0.01);
    }

    /// <summary>A straight drive. The camera's unit is 2.5 m.</summary>
    private static KalmanFilter Drive(int frames, Func<int, double> path, Func<int, int> lastArrived, bool isSeen)
    {
        SensorRig rig = new(new(), new(), new());
        FilterHistory history = new(rig, new(), longestReach: 200 * FrameTime, new());
        int next = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            for (; next <= lastArrived(frame); next++)
            {
                rig.Wheels.Add(next * FrameTime, new(Rotation.Identity, new(path(next), 0, 0)));
            }

            Pose? motion = frame == 0 ? null : new Pose(Rotation.Identity, new(0, 0, (path(frame) - path(frame - 1)) / 2.5));
            bool isReinstalled = rig.Update(frame * FrameTime, ScaleSource.Auto, default);
            history.Open(new(frame * FrameTime, default, rig.BaseFromCamera, rig.Present), isReinstalled);
            history.Close(isSeen ? new(motion, Covariances.Isotropic(1e-3, 1e-3), default, 0, InverseDepth: 1, Agreement: 1) : null);
        }

        return history.Filter.MostLikely.Filter;
    }
}
