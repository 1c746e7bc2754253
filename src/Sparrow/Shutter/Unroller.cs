using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Shutter;

/// <summary>Resamples a rolling shutter's image to what a global shutter would have seen at the time of the middle row.</summary>
internal sealed unsafe class Unroller(Pinhole camera, RowPhases phases)
{
    /// <summary>The shifts are smooth, so they are worked out on one row in this many and interpolated between.</summary>
    private const int RowsPerBand = 8;

    /// <summary>Blocks that are sampled at once, which bounds the sampler's stack.</summary>
    private const int Chunk = 16;

    private readonly FloatImage rolled = new(camera.Width, camera.Height);
    private readonly AlignedArray<Probe> probes = new(Chunk);

    /// <summary>For each block of a row: where the band's first row reads, and where the next band's does.</summary>
    private readonly AlignedArray<Vector2Wide> upper = new(Lanes.Blocks(camera.Width));
    private readonly AlignedArray<Vector2Wide> lower = new(Lanes.Blocks(camera.Width));

    /// <summary>Keeps an image as it was taken, for any number of calls to <see cref="Apply"/>.</summary>
    public void Load(FloatImage image)
    {
        for (int y = 0; y < image.Height; y++)
        {
            image.Row(y).CopyTo(rolled.Row(y));
        }
    }

    /// <param name="sweep">The camera's motion during the readout.</param>
    /// <param name="plane">The scene, for the translation's part: the inverse depth along a ray (x, y, 1) is its product with this.</param>
    /// <param name="result">Receives the image. What the sensor did not see is NaN.</param>
    public void Apply(Twist sweep, Vector3d plane, Pyramid result)
    {
        using IDisposable? timing = Stage.Begin("unroll");
        SweepFlow flow = new(sweep, camera);
        FindSources(0, flow, plane, lower.Span);
        for (int y = 0; y < camera.Height; y++)
        {
            if (y % RowsPerBand == 0)
            {
                lower.Span.CopyTo(upper.Span);
                FindSources(y + RowsPerBand, flow, plane, lower.Span);
            }

            FillRow((Floats*)(result[0].Pixels + y * result[0].Stride), Lanes.All((float)(y % RowsPerBand) / RowsPerBand));
            result.BuildFromRow(y);
        }
    }

    private void FindSources(int y, in SweepFlow flow, Vector3d plane, Span<Vector2Wide> sources)
    {
        for (int block = 0; block < sources.Length; block++)
        {
            Vector2Wide pixel = new(Floats.Indices + Lanes.All(block * Lanes.Count), Lanes.All(y));
            Vector2Wide ray = flow.Ray(pixel);
            Floats inverseDepth = Vector.Max((float)plane.X * ray.X + (float)plane.Y * ray.Y + Lanes.All((float)plane.Z), Floats.Zero);
            Vector2Wide shift = flow.At(ray, inverseDepth);

            // The phase is that of the place that is sought. One step of the fixed-point iteration leaves a few percent of its error.
            sources[block] = pixel.Plus(phases.At(pixel.Plus(phases.At(pixel), shift)), shift);
        }
    }

    private void FillRow(Floats* row, Floats down)
    {
        for (int first = 0; first < upper.Length; first += Chunk)
        {
            int count = Math.Min(Chunk, upper.Length - first);
            for (int index = 0; index < count; index++)
            {
                probes[index].PlaceAt(upper[first + index].Plus(down, lower[first + index] - upper[first + index]));
            }

            rolled.Sample(probes.Span[..count]);
            for (int index = 0; index < count; index++)
            {
                row[first + index] = probes[index].Value;
            }
        }
    }
}
