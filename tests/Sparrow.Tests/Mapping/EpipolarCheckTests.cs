using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Simulation;
using Sparrow.Window;

namespace Sparrow.Tests.Mapping;

public class EpipolarCheckTests
{
    [Theory]
    [InlineData(0, false)]
    [InlineData(0.3, true)]
    public void CornersShowARiseThatATiltHides(double rise, bool fails)
    {
        SlidingWindow window = new SimulatedWindow(keyframes: 2, pointsEach: 10).Window;
        PixelSelector selector = new(window.Camera, new PhotometricCorrection(Optics.Ideal(), new()).ResponseSlopes(), new());
        Candidates candidates = new(window, selector, new());
        RelativeState truth = window.Newest.State.FromWorld;

        // The two cancel for a point at the typical depth.
        Pose error = Pose.Exp(new(new(0, rise, 0), new(rise * window.TypicalInverseDepth, 0, 0)));
        candidates.SelectIn(window[0]);
        candidates.TraceIn(window.Newest.Frame, truth with { Pose = error * truth.Pose }, isKeyframe: true);

        Assert.Equal(fails, candidates.Check.HasFailed);
        candidates.Check.Clear();
        Assert.False(candidates.Check.HasFailed);
    }
}
