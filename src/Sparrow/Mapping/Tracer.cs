using System.Numerics;
using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Mapping;

/// <summary>Narrows each candidate's interval of inverse depth, by searching for it along its epipolar line in a later frame.</summary>
internal sealed class Tracer(MappingSettings settings)
{
    /// <summary>In squared grey levels a pixel: keeps a pattern with no gradient along its line from dividing by zero.</summary>
    private const float LeastGradientEnergy = 1e-3f;

    /// <summary>By the logarithm of their steps, since a vector runs as long as its longest search. The first need no scan.</summary>
    private readonly Batch[] batches = [.. Enumerable.Range(0, BitOperations.Log2(EpipolarSearch.MaxSteps) + 1).Select(_ => new Batch())];
    private readonly EpipolarScan scan = new(settings);

    // What the candidates of the present host share.
    private Warp warp;
    private PerPixel<Vector2> rotatedPattern;
    private HostView view;
    private float longestSearch;
    private float alwaysSearched;
    private float largestSearched;

    /// <summary>Hears of every search.</summary>
    public EpipolarCheck Check { get; } = new(settings);

    public void Trace(
        List<Candidate> hosted, FloatImage host, RelativeState frameFromHost, FloatImage image, Pinhole camera, float typicalInverseDepth)
    {
        if (frameFromHost.Pose.Translation.Length * typicalInverseDepth * camera.Fx < settings.ShortestSearch)
        {
            // A baseline this short is mostly the tracker's noise, and would give depths that only look measured.
            return;
        }

        warp = new(frameFromHost.Pose, camera);
        longestSearch = settings.LongestSearch * camera.Extent();
        alwaysSearched = settings.AlwaysSearchedInverseDepth * typicalInverseDepth;
        largestSearched = settings.LargestSearchedInverseDepth * typicalInverseDepth;
        Matrix3x2 frameFromHostOffset = OffsetWarp(camera.PrincipalPoint());
        Matrix3x2.Invert(frameFromHostOffset, out Matrix3x2 hostFromFrameOffset);
        view = new(host, hostFromFrameOffset, (float)frameFromHost.Brightness.Gain, (float)frameFromHost.Brightness.Offset);
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            rotatedPattern[pixel] = Vector2.Transform(new(Pattern.X[pixel], Pattern.Y[pixel]), frameFromHostOffset);
        }

        Span<Candidate> candidates = CollectionsMarshal.AsSpan(hosted);
        for (int index = 0; index < candidates.Length; index++)
        {
            Batch? batch = candidates[index].IsGone ? null : Plan(ref candidates[index], index, image);
            if (batch?.Count == Lanes.Count)
            {
                Search(batch, candidates, image);
            }
        }

        foreach (Batch batch in batches)
        {
            Search(batch, candidates, image);
        }
    }

    /// <summary>Places a pixel apart cover a segment in ⌈length⌉ intervals, which have one more end than that.</summary>
    private static int StepsToCover(float length) => float.ConvertToIntegerNative<int>(MathF.Ceiling(length)) + 1;

    /// <summary>How the rotation warps small offsets from a pixel.</summary>
    private Matrix3x2 OffsetWarp(Vector2 pixel)
    {
        Vector2 warped = Warp.Pixel(warp.Apply(pixel.X, pixel.Y, 0));
        Vector2 perX = Warp.Pixel(warp.Apply(pixel.X + 1, pixel.Y, 0)) - warped;
        Vector2 perY = Warp.Pixel(warp.Apply(pixel.X, pixel.Y + 1, 0)) - warped;
        return new(perX.X, perX.Y, perY.X, perY.Y, 0, 0);
    }

    /// <summary>Adds the candidate's epipolar segment to a batch, unless this frame cannot shorten it.</summary>
    private Batch? Plan(ref Candidate candidate, int index, FloatImage image)
    {
        Vector3 furthest = warp.Apply(candidate.X, candidate.Y, candidate.MinInverseDepth);
        Vector2 start = Warp.Pixel(furthest);
        bool keepsItsSize = furthest.Z > settings.SmallestDepthRatio && furthest.Z < settings.LargestDepthRatio;
        if (!keepsItsSize || !image.Contains(start.X, start.Y, Pattern.Margin))
        {
            candidate.IsGone = true;
            return null;
        }

        // The segment ends at the near bound, or without one well beyond both the scene and the far bound.
        Vector3 baseline = warp.PerInverseDepth;
        Vector2 perInverseDepth = new Vector2(baseline.X, baseline.Y) - baseline.Z * start;
        float pixelsPerInverseDepth = perInverseDepth.Length();
        Vector2 direction = perInverseDepth / pixelsPerInverseDepth;
        float nearest = Math.Min(candidate.MaxInverseDepth, Math.Max(largestSearched, 2 * candidate.MinInverseDepth));
        float interval = nearest - candidate.MinInverseDepth;
        float length = pixelsPerInverseDepth * interval / Math.Max(furthest.Z + interval * baseline.Z, Warp.LeastDepthRatio);

        // Only the gradient along the line locates a match; that across it turns an error of the line into one of depth.
        float along = Math.Max(candidate.GradientEnergyAlong(direction), LeastGradientEnergy);
        float error = settings.MatchError + settings.MatchError * (candidate.Gxx + candidate.Gyy) / along;
        bool canShorten = length >= settings.ShortestSearch && !(candidate.IsBounded && length < 2 * error);
        if (!canShorten || error > settings.LargestMatchError)
        {
            candidate.SegmentLength = candidate.IsBounded ? length : candidate.SegmentLength;
            return null;
        }

        float reach = Math.Max(longestSearch, pixelsPerInverseDepth * alwaysSearched);
        int steps = StepsToCover(Math.Min(Math.Min(length, reach), EpipolarSearch.MaxSteps - 1));
        if (candidate.IsBounded && length < settings.LongestUnscannedSearch)
        {
            start += length / 2 * direction;
            steps = 1;
        }

        Batch batch = batches[BitOperations.Log2((uint)steps)];
        int lane = batch.Add(new(index, error), start, direction, steps);
        batch.Search.HostPixel.SetLane(lane, new(candidate.X, candidate.Y));
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            batch.Search.Intensities[pixel].Lane(lane) = view.Gain * candidate.Intensities[pixel] + view.Offset;
        }

        return batch;
    }

    private void Search(Batch batch, Span<Candidate> candidates, FloatImage image)
    {
        if (batch.Count == 0)
        {
            return;
        }

        scan.Run(ref batch.Search, view, image, batch.MostSteps);
        batch.Search.Refine(image, rotatedPattern, settings);
        for (int lane = 0; lane < batch.Count; lane++)
        {
            Line line = batch.Lines[lane];
            Narrow(ref candidates[line.Candidate], ref batch.Search, lane, line.MatchError);
        }

        batch.Clear();
    }

    /// <summary>The match, give or take its error, is the candidate's new interval.</summary>
    private void Narrow(ref Candidate candidate, ref EpipolarSearch search, int lane, float error)
    {
        Check.Add(candidate, search.Energy.Lane(lane));

        // A short search has no real runner-up, so it can only lower the quality.
        float quality = search.Quality.Lane(lane);
        if (quality < candidate.Quality || search.Steps.Lane(lane) > settings.ShortSearchSteps)
        {
            candidate.Quality = quality;
        }

        Vector2 direction = search.Direction.GetLane(lane);
        Vector2 match = search.Start.GetLane(lane) + search.Place.Lane(lane) * direction;
        Vector3 atInfinity = warp.Apply(candidate.X, candidate.Y, 0);
        float min = InverseDepthAt(match - error * direction, direction, atInfinity);
        float max = InverseDepthAt(match + error * direction, direction, atInfinity);
        bool isFound = search.Energy.Lane(lane) < settings.MissEnergy && max > Math.Max(min, 0) && float.IsFinite(max - min);
        candidate.IsGone = !isFound && candidate.WasMissed;
        candidate.WasMissed = !isFound;
        if (isFound)
        {
            candidate.MinInverseDepth = min;
            candidate.MaxInverseDepth = max;
            candidate.SegmentLength = 2 * error;
        }
    }

    /// <summary>Solves <c>pixel = (q + ρt).xy / (q + ρt).z</c> for ρ, along the line.</summary>
    private float InverseDepthAt(Vector2 pixel, Vector2 direction, Vector3 q)
    {
        Vector3 t = warp.PerInverseDepth;
        return Vector2.Dot(q.Z * pixel - new Vector2(q.X, q.Y), direction) / Vector2.Dot(new Vector2(t.X, t.Y) - t.Z * pixel, direction);
    }

    /// <summary>Whose line a lane holds, and the error in pixels of a match on it.</summary>
    private readonly record struct Line(int Candidate, float MatchError);

    /// <summary>Searches that wait to fill a vector.</summary>
    private sealed class Batch
    {
        private readonly AlignedArray<EpipolarSearch> storage = new(1);

        public ref EpipolarSearch Search => ref storage[0];

        public Line[] Lines { get; } = new Line[Lanes.Count];

        public int Count { get; private set; }

        public int MostSteps { get; private set; }

        /// <returns>The line's lane.</returns>
        public int Add(Line line, Vector2 start, Vector2 direction, int steps)
        {
            Lines[Count] = line;
            Search.Start.SetLane(Count, start);
            Search.Direction.SetLane(Count, direction);
            Search.Steps.Lane(Count) = steps;
            MostSteps = Math.Max(MostSteps, steps);
            return Count++;
        }

        public void Clear()
        {
            Count = 0;
            MostSteps = 0;
        }
    }
}
