using Sparrow.Estimation.Placement;

namespace Sparrow.Tests.Estimation;

public class ScaleHistoryTests
{
    [Fact]
    public void FollowsDriftAndOutvotesSlip()
    {
        ScaleHistory history = new(span: 40, tolerance: 0.05);
        for (int keyframe = 0; keyframe < 500; keyframe++)
        {
            history.Add(keyframe, Math.Exp(0.001 * keyframe) * (keyframe % 4 == 0 ? 1.4 : 1), weight: 1);
        }

        Assert.Equal(Math.Exp(0.45), history.Around(450)!.Value, 0.01);
        Assert.Equal(Math.Exp(0.499), history.Around(499)!.Value, 0.03);
        Assert.Null(history.Around(600));
    }
}
