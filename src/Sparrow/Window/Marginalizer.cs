using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>Hears what leaves the window.</summary>
internal interface IDepartures
{
    /// <summary>These points of the host have entered the prior.</summary>
    void PointsLeft(Keyframe host, PointSet points);

    /// <summary>A keyframe has left. <paramref name="conditional"/> is that of <see cref="NormalEquations.Marginalize"/>.</summary>
    void KeyframeLeft(FrameState state, ReadOnlySpan<double> conditional);
}

/// <summary>Keeps the window small: decides which keyframes and points leave, and turns what they knew into the prior.</summary>
internal sealed class Marginalizer(SlidingWindow window, WindowLinearizer linearizer, IDepartures departures)
{
    private const double LeastRemainingShare = 0.05, LargestLogGain = 0.7;

    /// <summary>A point enters the prior with this many residuals, this many in its life, and this Hessian. Others are dropped.</summary>
    private const int FewestResiduals = 3, FewestEver = 4, LeastDepthHessian = 50;

    private readonly NormalEquations leavingSystem = new(Unknowns.Of(window.Capacity));
    private readonly PointSet leaving = new(window.MaxPoints);

    /// <summary>Marks the keyframes that will leave once the newest has been optimised.</summary>
    public void ChooseLeavers()
    {
        int staying = window.Count, fewest = window.Capacity - 3;
        for (int index = 0; index < window.Count - 2 && staying > Math.Max(fewest, 3); index++)
        {
            Keyframe keyframe = window[index];
            keyframe.IsLeaving = keyframe.Points.Count + keyframe.Candidates.Count < LeastRemainingShare * keyframe.Selected
                || Math.Abs(keyframe.State.Brightness.LogGain - window.Newest.State.Brightness.LogGain) > LargestLogGain;
            staying -= keyframe.IsLeaving ? 1 : 0;
        }

        if (staying == window.Capacity)
        {
            MostRedundant().IsLeaving = true;
        }
    }

    public void Shrink()
    {
        using IDisposable? timing = Stage.Begin("marginalise");
        MarginalizePoints();
        Span<double> conditional = stackalloc double[Unknowns.PerFrame * Unknowns.Of(window.Count)];
        for (int index = window.Count - 1; index >= 0; index--)
        {
            if (window[index].IsLeaving)
            {
                FrameState state = window[index].State;
                Anchor();
                window.Prior.Marginalize(Unknowns.Of(index), Unknowns.PerFrame, conditional);
                window.RemoveAt(index);
                departures.KeyframeLeft(state, conditional);
            }
        }
    }

    private static double Distance(Keyframe a, Keyframe b) =>
        (a.State.WorldFromCamera.Translation - b.State.WorldFromCamera.Translation).Length;

    /// <summary>The keyframe that is near others and far from the newest. The newest two always stay.</summary>
    private Keyframe MostRedundant()
    {
        (double highest, Keyframe chosen) = (0, window[0]);
        for (int index = 0; index < window.Count - 2; index++)
        {
            double crowding = 0;
            for (int other = 0; other < window.Count - 2; other++)
            {
                crowding += other == index ? 0 : 1 / (Distance(window[index], window[other]) + 1e-5);
            }

            double score = Math.Sqrt(Distance(window[index], window.Newest)) * crowding;
            (highest, chosen) = score > highest ? (score, window[index]) : (highest, chosen);
        }

        return chosen;
    }

    private void MarginalizePoints()
    {
        Span<double> increments = stackalloc double[Unknowns.Of(window.Count)];
        leavingSystem.Clear(increments.Length);
        for (int host = 0; host < window.Count; host++)
        {
            TakeLeavingPoints(host);
            if (leaving.Count > 0)
            {
                // Any real damping of the depths would enter the prior as knowledge of the scale.
                Anchor();
                linearizer.Add(host, leaving, 1e-4f * window.HessianUnit, leavingSystem);
                departures.PointsLeft(window[host], leaving);
            }
        }

        // The prior is a function of the increments, so the residuals go back to the first estimates: r − JΔx.
        window.GetIncrements(increments);
        leavingSystem.MoveOrigin(increments, sign: -1);
        window.Prior.Add(leavingSystem);
    }

    /// <summary>Removes a host's points that are of no more use, and keeps in <see cref="leaving"/> those that are well known.</summary>
    private void TakeLeavingPoints(int host)
    {
        PointSet points = window[host].Points;
        int newest = 1 << window.Count - 1, newestTwo = newest | newest >> 1;
        float leastHessian = LeastDepthHessian * window.HessianUnit;
        leaving.Clear();
        for (int index = 0; index < points.Count; index++)
        {
            Point point = points[index];
            if (window[host].IsLeaving || (point.Visible & newest) == 0 || (point.Targets & newestTwo) == 0)
            {
                if (point.Residuals >= FewestResiduals && point.Residuals + point.Retired >= FewestEver && point.Hessian > leastHessian)
                {
                    point.PriorWeight = 0;
                    leaving.AddCopy(points, index);
                }

                point.Targets = 0;
            }
        }

        points.RemoveUnobserved();
    }

    private void Anchor()
    {
        foreach (Keyframe keyframe in window)
        {
            keyframe.State.IsAnchored = true;
        }
    }
}
