using System.Numerics;
using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Turns candidates whose depth is known well enough into active points, where the newest keyframe has few.</summary>
internal sealed class PointActivator(
    SlidingWindow window, WindowLinearizer linearizer, Candidates candidates, MappingSettings settings)
{
    private readonly DistanceMap distances = new(window.Camera);

    /// <summary>One host's chosen candidates, while the window tests them.</summary>
    private readonly PointSet trial = new(window.WantedPoints);

    /// <summary>How far a new point must be from all others, in half-size pixels.</summary>
    private float spacing = settings.FirstSpacing;

    /// <summary>How many more points the window can take.</summary>
    private int room;

    public void Reset() => spacing = settings.FirstSpacing;

    public void Activate()
    {
        using IDisposable? timing = Stage.Begin("activate");
        int inView = MapActivePoints();
        room = window.MaxPoints - window.PointCount;
        for (int host = 0; host < window.Count - 1; host++)
        {
            Choose(host, guessesDepths: false);
            inView += Admit(host, guessesDepths: false);
        }

        // A camera that turns about its own centre measures no depth, but any depth serves to track its turning.
        for (int host = window.Count - 2; host >= 0; host--)
        {
            if (inView < settings.ScarceShare * window.WantedPoints)
            {
                Choose(host, guessesDepths: true);
                inView += Admit(host, guessesDepths: true);
            }
        }

        float surplus = (float)window.PointCount / window.WantedPoints - 1;
        float change = Math.Clamp(settings.SpacingGain * surplus, -settings.LargestSpacingChange, settings.LargestSpacingChange);
        spacing = Math.Clamp(spacing + change, 0, settings.LargestSpacing);
    }

    private bool IsReady(in Candidate candidate) =>
        candidate.SegmentLength < settings.LongestActivatedSegment
        && candidate.Quality > settings.LeastMatchQuality
        && candidate.MiddleInverseDepth > 0;

    private bool IsInView(in Warp warp, float x, float y, float inverseDepth, out Vector2 pixel)
    {
        Vector3 q = warp.Apply(x, y, inverseDepth);
        pixel = Warp.Pixel(q);
        return q.Z > 0 && window.Newest.Image.Contains(pixel.X, pixel.Y, margin: 1);
    }

    /// <summary>Enters the points that the newest keyframe sees in the distance map, and counts them.</summary>
    private int MapActivePoints()
    {
        int count = 0;
        distances.Clear();
        for (int host = 0; host < window.Count - 1; host++)
        {
            Warp warp = window.IntoNewest(window[host]);
            for (int index = 0; index < window[host].Points.Count; index++)
            {
                Point point = window[host].Points[index];
                if (IsInView(warp, point.X, point.Y, point.InverseDepth, out Vector2 pixel))
                {
                    distances.Add(pixel.X, pixel.Y);
                    count++;
                }
            }
        }

        return count;
    }

    /// <summary>Moves a host's candidates that are ready and have room into <see cref="trial"/>, and forgets the hopeless.</summary>
    private void Choose(int host, bool guessesDepths)
    {
        List<Candidate> hosted = candidates.Of(window[host]);
        Span<Candidate> all = CollectionsMarshal.AsSpan(hosted);
        Warp warp = window.IntoNewest(window[host]);
        int allOtherKeyframes = ((1 << window.Count) - 1) & ~(1 << host);
        int kept = 0;
        trial.Clear();
        foreach (ref Candidate candidate in all)
        {
            if (candidate.WasMissed)
            {
                continue;
            }

            float inverseDepth = guessesDepths
                ? Math.Clamp(window.TypicalInverseDepth, candidate.MinInverseDepth, candidate.MaxInverseDepth)
                : candidate.MiddleInverseDepth;
            float clearance = Math.Min((guessesDepths ? settings.GuessedSpacing : spacing) * candidate.Spacing, DistanceMap.Reach);
            if ((guessesDepths || IsReady(candidate))
                && trial.Count < room
                && IsInView(warp, candidate.X, candidate.Y, inverseDepth, out Vector2 pixel)
                && distances[pixel.X, pixel.Y] >= clearance)
            {
                distances.Add(pixel.X, pixel.Y);
                trial.Add(candidate.X, candidate.Y, inverseDepth, allOtherKeyframes);
            }
            else if (!candidate.IsGone)
            {
                all[kept++] = candidate;
            }
        }

        CollectionsMarshal.SetCount(hosted, kept);
    }

    /// <summary>
    /// Takes one Gauss-Newton step of the depths on trial over the whole window, and admits those that it confirms. The optimiser
    /// takes the next, and judges each residual there.
    /// </summary>
    /// <returns>How many it admitted.</returns>
    private int Admit(int host, bool guessesDepths)
    {
        float guessWeight = settings.GuessWeight * window.HessianUnit;
        trial.ReadIntensities(window[host].Image);
        linearizer.MeasureDepths(host, trial);
        foreach (ref PointBlock block in trial.Blocks)
        {
            block.InverseDepth -= block.Gradient / (block.Hessian + Lanes.All(guessWeight));
        }

        int admitted = 0;
        for (int index = 0; index < trial.Count; index++)
        {
            Point point = trial[index];
            bool isMeasured = point.Hessian > settings.LeastActivatedHessian * window.HessianUnit;
            if (point.Inliers != 0 && point.InverseDepth > 0 && (guessesDepths || isMeasured))
            {
                point.Targets = point.Visible;
                point.PriorValue = point.InverseDepth;
                point.PriorWeight = guessesDepths ? guessWeight : 0;
                window[host].Points.AddCopy(trial, index);
                admitted++;
            }
        }

        room -= admitted;
        return admitted;
    }
}
