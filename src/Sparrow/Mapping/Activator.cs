using System.Numerics;
using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>Turns candidates whose depth is known well enough into points, where the newest keyframe has few.</summary>
internal sealed class Activator(SlidingWindow window, WindowLinearizer linearizer)
{
    private const float LongestInterval = 8, LeastQuality = 3;
    private const int Refinements = 2;

    /// <summary>How far a new point must be from all others, in half-size pixels. It adapts to their number.</summary>
    private const float FirstDistance = 2, LargestDistance = 6;

    /// <summary>For a typical inverse depth of 1.</summary>
    private const float LeastDepthHessian = 100, GuessWeight = 25;

    /// <summary>With fewer of the wanted points than this share in view, depths are guessed.</summary>
    private const float ScarceShare = 0.2f, GuessDistance = 4;

    private readonly DistanceMap distances = new(window.Camera);
    private readonly PointSet trial = new(window.WantedPoints);
    private float distance = FirstDistance;
    private int room;

    public void Reset() => distance = FirstDistance;

    public void Activate()
    {
        using IDisposable? timing = Stage.Begin("activate");
        int inView = MapActivePoints();
        room = window.MaxPoints - window.PointCount;
        for (int host = 0; host < window.Count - 1; host++)
        {
            Choose(host, guessing: false);
            inView += Admit(host, guessing: false);
        }

        // A camera that turns about its own centre measures no depth, but any depth serves to track its turning.
        for (int host = window.Count - 2; host >= 0 && inView < ScarceShare * window.WantedPoints; host--)
        {
            Choose(host, guessing: true);
            inView += Admit(host, guessing: true);
        }

        float surplus = (float)window.PointCount / window.WantedPoints - 1;
        distance = Math.Clamp(distance + Math.Clamp(2 * surplus, -0.8f, 0.8f), 0, LargestDistance);
    }

    private Warp IntoNewest(int host) => new(window.Newest.State.CameraFromWorld * window[host].State.WorldFromCamera, window.Camera);

    private bool IsInView(in Warp warp, float x, float y, float inverseDepth, out Vector2 pixel)
    {
        Vector3 q = warp.Apply(x, y, inverseDepth);
        pixel = new Vector2(q.X, q.Y) / q.Z;
        return q.Z > 0 && window.Newest.Image.Contains(pixel.X, pixel.Y, 1);
    }

    private int MapActivePoints()
    {
        int count = 0;
        distances.Clear();
        for (int host = 0; host < window.Count - 1; host++)
        {
            Warp warp = IntoNewest(host);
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
    private void Choose(int host, bool guessing)
    {
        Span<Candidate> candidates = CollectionsMarshal.AsSpan(window[host].Candidates);
        Warp warp = IntoNewest(host);
        int kept = 0, targets = (1 << window.Count) - 1 & ~(1 << host);
        trial.Clear();
        foreach (ref Candidate candidate in candidates)
        {
            float inverseDepth = guessing
                ? Math.Clamp(window.TypicalInverseDepth, candidate.Far, candidate.Near)
                : (candidate.Far + candidate.Near) / 2;
            bool ready = guessing || (candidate.Length < LongestInterval && candidate.Quality > LeastQuality && inverseDepth > 0);
            if (candidate.Missed)
            {
                continue;
            }

            if (ready && trial.Count < room && IsInView(warp, candidate.X, candidate.Y, inverseDepth, out Vector2 pixel)
                && distances[pixel.X, pixel.Y] >= Math.Min((guessing ? GuessDistance : distance) * candidate.Spacing, DistanceMap.Reach))
            {
                distances.Add(pixel.X, pixel.Y);
                trial.Add(candidate.X, candidate.Y, inverseDepth, targets);
            }
            else if (!candidate.IsGone)
            {
                candidates[kept++] = candidate;
            }
        }

        CollectionsMarshal.SetCount(window[host].Candidates, kept);
    }

    /// <summary>Refines the depths on trial over the whole window, and admits those that it confirms.</summary>
    private int Admit(int host, bool guessing)
    {
        float unit = window.HessianUnit;
        trial.ReadColours(window[host].Image);
        for (int step = 0; step < (guessing ? 1 : Refinements); step++)
        {
            linearizer.MeasureDepths(host, trial);
            foreach (ref PointBlock block in trial.Blocks)
            {
                block.InverseDepth -= block.Gradient / (block.Hessian + Lanes.All(GuessWeight * unit));
                block.Targets = block.Visible;
            }
        }

        int before = room;
        for (int index = 0; index < trial.Count; index++)
        {
            Point point = trial[index];
            if (point.Inliers != 0 && point.InverseDepth > 0 && (guessing || point.Hessian > LeastDepthHessian * unit))
            {
                point.Targets = point.Inliers;
                point.PriorValue = point.InverseDepth;
                point.PriorWeight = guessing ? GuessWeight * unit : 0;
                window[host].Points.AddCopy(trial, index);
                room--;
            }
        }

        return before - room;
    }
}
