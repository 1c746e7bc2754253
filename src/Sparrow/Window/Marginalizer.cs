using Sparrow.Diagnostics;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Hears what leaves the window.</summary>
internal interface IMarginalizationListener
{
    /// <summary>These points of the host have entered the prior.</summary>
    void PointsLeft(Keyframe host, PointSet points);

    /// <summary>A keyframe has left. <paramref name="conditional"/> is that of <see cref="NormalEquations.Marginalize"/>.</summary>
    void KeyframeLeft(FrameState state, ReadOnlySpan<double> conditional);
}

/// <summary>Keeps the window small: turns what leaving points and keyframes knew into the marginal prior.</summary>
internal sealed class Marginalizer(SlidingWindow window, WindowLinearizer linearizer, IMarginalizationListener listener)
{
    private readonly NormalEquations leavingSystem = new(Unknowns.Of(window.Capacity));
    private readonly PointSet leavingPoints = new(window.MaxPoints);

    /// <summary>Removes the keyframes that are marked as leaving, their points, and the points that are out of view.</summary>
    public void Marginalize()
    {
        using IDisposable? timing = Stage.Begin("marginalise");
        MoveResidualsIntoPrior();
        Span<double> conditional = stackalloc double[Unknowns.PerFrame * Unknowns.Of(window.Count)];
        for (int index = window.Count - 1; index >= 0; index--)
        {
            if (window[index].IsLeaving)
            {
                FrameState state = window[index].State;
                FixFirstEstimates();
                window.Prior.Marginalize(Unknowns.Of(index), Unknowns.PerFrame, conditional);
                window.RemoveAt(index);
                listener.KeyframeLeft(state, conditional);
            }
        }
    }

    private void MoveResidualsIntoPrior()
    {
        Span<double> increments = stackalloc double[Unknowns.Of(window.Count)];
        leavingSystem.Clear(increments.Length);
        for (int host = 0; host < window.Count; host++)
        {
            TakeLeavingPoints(host);
            if (leavingPoints.Count > 0)
            {
                FixFirstEstimates();
                linearizer.Add(host, leavingPoints, window.Settings.MarginalizedDepthDamping * window.HessianUnit, leavingSystem);
                listener.PointsLeft(window[host], leavingPoints);
            }
        }

        window.Factors.LinearizeLeaving(leavingSystem);

        // The prior is a function of the increments, so the residuals go back to the first estimates: r − JΔx.
        window.GetIncrements(increments);
        leavingSystem.MoveOrigin(increments, sign: -1);
        window.Prior.Add(leavingSystem);
    }

    /// <summary>Removes a host's points that are of no more use, and keeps the well observed in <see cref="leavingPoints"/>.</summary>
    private void TakeLeavingPoints(int host)
    {
        PointSet points = window[host].Points;
        int newest = 1 << (window.Count - 1);
        int newestTwo = newest | newest >> 1;
        leavingPoints.Clear();
        for (int index = 0; index < points.Count; index++)
        {
            Point point = points[index];
            bool isOutOfView = (point.Visible & newest) == 0;
            bool isOutlier = (point.Targets & newestTwo) == 0;
            if (window[host].IsLeaving || isOutOfView || isOutlier)
            {
                if (IsWellObserved(point))
                {
                    point.PriorWeight = 0;
                    leavingPoints.AddCopy(points, index);
                }

                point.Targets = 0;
            }
        }

        points.RemoveUnobserved();
    }

    private bool IsWellObserved(Point point) =>
        point.Residuals >= window.Settings.FewestResidualsToMarginalize
        && point.Residuals + point.FormerResiduals >= window.Settings.FewestResidualsEver
        && point.Hessian > window.Settings.LeastHessianToMarginalize * window.HessianUnit;

    private void FixFirstEstimates()
    {
        foreach (Keyframe keyframe in window)
        {
            keyframe.State.IsInPrior = true;
        }
    }
}
