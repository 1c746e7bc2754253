using System.Numerics;
using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Mapping;

/// <summary>Narrows each candidate's interval of inverse depth, by searching for it along its epipolar line in a later frame.</summary>
internal sealed class Tracer
{
    /// <summary>As a share of the image's width plus height, and in pixels.</summary>
    private const float LongestSearch = 0.04f, ShortestSearch = 1.5f;

    /// <summary>A best match with more energy than this is none.</summary>
    private const float MissEnergy = 1.2f * Pattern.Size * 12 * 12;

    /// <summary>In typical inverse depths: how near a search reaches however fast the camera moves, and how near at most.</summary>
    private const float ReachedShare = 3, NearestShare = 12;

    /// <summary>Searches of up to this many steps share vectors only with each other, since a vector runs as long as its longest.</summary>
    private const int ShortSteps = 10;

    private readonly Batch shortSearches = new(), longSearches = new();
    private Warp warp;
    private PerPixel<Vector2> offsets;
    private float gain, offset, longest, reached, nearest;

    public void Trace(List<Candidate> hosted, Relative frameFromHost, FloatImage image, Pinhole camera, float typicalInverseDepth)
    {
        warp = new(frameFromHost.Pose, camera);
        gain = (float)frameFromHost.Brightness.Gain;
        offset = (float)frameFromHost.Brightness.Offset;
        longest = LongestSearch * camera.Extent();
        reached = ReachedShare * typicalInverseDepth;
        nearest = NearestShare * typicalInverseDepth;
        if (frameFromHost.Pose.Translation.Length * typicalInverseDepth * camera.Fx < ShortestSearch)
        {
            // A baseline this short is mostly the tracker's noise, and would give depths that only look measured.
            return;
        }

        TurnPattern(camera);
        Span<Candidate> candidates = CollectionsMarshal.AsSpan(hosted);
        for (int index = 0; index < candidates.Length; index++)
        {
            if (!candidates[index].IsGone && Plan(ref candidates[index], index, image) is { } batch && batch.Count == Lanes.Count)
            {
                Search(batch, candidates, image);
            }
        }

        Search(shortSearches, candidates, image);
        Search(longSearches, candidates, image);
    }

    private static Vector2 Pixel(Vector3 q) => new Vector2(q.X, q.Y) / q.Z;

    /// <summary>Warps the pattern as the rotation does at the image's centre.</summary>
    private void TurnPattern(Pinhole camera)
    {
        (float x, float y) = ((float)camera.Cx, (float)camera.Cy);
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            offsets[pixel] = Pixel(warp.Apply(x + Pattern.X[pixel], y + Pattern.Y[pixel], 0)) - Pixel(warp.Apply(x, y, 0));
        }
    }

    /// <summary>Adds the candidate's segment to a batch, unless this frame cannot shorten it.</summary>
    private Batch? Plan(ref Candidate candidate, int index, FloatImage image)
    {
        Vector3 far = warp.Apply(candidate.X, candidate.Y, candidate.Far), t = warp.PerInverseDepth;
        Vector2 start = Pixel(far);
        if (!(far.Z is > 0.75f and < 1.5f && image.Contains(start.X, start.Y, Pattern.Margin)))
        {
            candidate.IsGone = true;
            return null;
        }

        Vector2 direction = new Vector2(t.X, t.Y) - t.Z * start;
        float speed = direction.Length(), span = Math.Min(candidate.Near, Math.Max(nearest, 2 * candidate.Far)) - candidate.Far;
        float length = speed * span / Math.Max(far.Z + span * t.Z, 1e-3f);
        direction /= speed;

        // Only the gradient along the line locates a match; that across it turns an error of the line into one of depth.
        float along = candidate.Gxx * direction.X * direction.X + 2 * candidate.Gxy * direction.X * direction.Y
            + candidate.Gyy * direction.Y * direction.Y;
        float uncertainty = 0.2f + 0.2f * (candidate.Gxx + candidate.Gyy) / Math.Max(along, 1e-3f);
        if (!(length >= ShortestSearch) || (candidate.IsBounded && length < 2 * uncertainty))
        {
            candidate.Length = candidate.IsBounded ? length : candidate.Length;
            return null;
        }

        float reach = Math.Min(Math.Max(longest, speed * reached), EpipolarSearch.MaxSteps - 2);
        int steps = float.ConvertToIntegerNative<int>(Math.Min(length, reach) + 1.9999f);
        Batch batch = steps <= ShortSteps ? shortSearches : longSearches;
        int lane = batch.Count++;
        ref EpipolarSearch search = ref batch.Search[0];
        search.X.Lane(lane) = start.X;
        search.Y.Lane(lane) = start.Y;
        search.Dx.Lane(lane) = direction.X;
        search.Dy.Lane(lane) = direction.Y;
        search.Steps.Lane(lane) = steps;
        batch.MostSteps = Math.Max(batch.MostSteps, steps);
        batch.Lines[lane] = (index, Math.Min(uncertainty, 10));
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            search.Colours[pixel].Lane(lane) = gain * candidate.Colours[pixel] + offset;
        }

        return batch;
    }

    private void Search(Batch batch, Span<Candidate> candidates, FloatImage image)
    {
        if (batch.Count > 0)
        {
            batch.Search[0].Run(image, offsets, batch.MostSteps);
        }

        for (int lane = 0; lane < batch.Count; lane++)
        {
            Update(ref candidates[batch.Lines[lane].Candidate], ref batch.Search[0], lane, batch.Lines[lane].Uncertainty);
        }

        (batch.Count, batch.MostSteps) = (0, 0);
    }

    private void Update(ref Candidate candidate, ref EpipolarSearch search, int lane, float uncertainty)
    {
        // A short search has no real runner-up, so it can only lower the quality.
        float quality = search.Quality.Lane(lane);
        candidate.Quality = quality < candidate.Quality || search.Steps.Lane(lane) > ShortSteps ? quality : candidate.Quality;

        Vector2 direction = new(search.Dx.Lane(lane), search.Dy.Lane(lane));
        Vector2 match = new Vector2(search.X.Lane(lane), search.Y.Lane(lane)) + search.Place.Lane(lane) * direction;
        Vector3 atInfinity = warp.Apply(candidate.X, candidate.Y, 0);
        float far = InverseDepthAt(match - uncertainty * direction, direction, atInfinity);
        float near = InverseDepthAt(match + uncertainty * direction, direction, atInfinity);
        bool missed = !(search.Energy.Lane(lane) < MissEnergy && near > Math.Max(far, 0) && float.IsFinite(near - far));
        (candidate.IsGone, candidate.Missed) = (missed && candidate.Missed, missed);
        if (!missed)
        {
            (candidate.Far, candidate.Near, candidate.Length) = (far, near, 2 * uncertainty);
        }
    }

    /// <summary>Solves <c>pixel = (q + ρt).xy / (q + ρt).z</c> for ρ, along the line.</summary>
    private float InverseDepthAt(Vector2 pixel, Vector2 direction, Vector3 q)
    {
        Vector3 t = warp.PerInverseDepth;
        return Vector2.Dot(q.Z * pixel - new Vector2(q.X, q.Y), direction) / Vector2.Dot(new Vector2(t.X, t.Y) - t.Z * pixel, direction);
    }

    private sealed class Batch
    {
        public AlignedArray<EpipolarSearch> Search { get; } = new(1);

        public (int Candidate, float Uncertainty)[] Lines { get; } = new (int, float)[Lanes.Count];

        public int Count { get; set; }

        public int MostSteps { get; set; }
    }
}
