using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Mapping;

/// <summary>A host's image, and how it looks from the frame that is searched.</summary>
/// <param name="Image">The host's.</param>
/// <param name="HostFromFrameOffset">Carries a small offset from a pixel of the frame into the host.</param>
/// <param name="Gain">The host's intensities times this, plus the offset, are the frame's.</param>
/// <param name="Offset">In grey levels.</param>
internal readonly record struct HostView(FloatImage Image, Matrix3x2 HostFromFrameOffset, float Gain, float Offset);

/// <summary>
/// Tries places a pixel apart along one line in each lane. Its pattern is laid along the line, in three rows. A step then moves each
/// of the pattern's pixels to where another has been, and takes three new samples instead of eight.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class EpipolarScan(MappingSettings settings)
{
    public const int Rows = 3;

    /// <summary>In pixels. The pattern then covers about as much as the <see cref="Pattern"/> does.</summary>
    public const float RowSpacing = 1.5f;

    /// <summary>In pixels: how far the pattern reaches along the line, each way.</summary>
    private const int Reach = 2;

    private const int MostSamples = Rows * (EpipolarSearch.MaxSteps + 2 * Reach);

    private readonly AlignedArray<Subpixel> places = new(MostSamples);

    /// <summary>The image along the lines: for each step, its rows.</summary>
    private readonly AlignedArray<Floats> strip = new(MostSamples);

    /// <summary>The pattern in the host.</summary>
    private readonly AlignedArray<Floats> wanted = new(Pattern.Size);
    private readonly AlignedArray<Floats> energies = new(EpipolarSearch.MaxSteps);

    /// <summary>With <see cref="Across"/>, each of the pattern's pixels: in steps along the line, and in rows across it.</summary>
    public static ReadOnlySpan<int> Along => [-2, 0, 2, -1, 1, -2, 0, 2];

    public static ReadOnlySpan<int> Across => [-1, -1, -1, 0, 0, 1, 1, 1];

    /// <summary>Finds the search's <see cref="EpipolarSearch.Place"/> to a pixel, and its <see cref="EpipolarSearch.Quality"/>.</summary>
    /// <param name="search">The lines.</param>
    /// <param name="host">Where their patterns are from.</param>
    /// <param name="image">Where to search.</param>
    /// <param name="mostSteps">The largest of <see cref="EpipolarSearch.Steps"/>.</param>
    public void Run(ref EpipolarSearch search, in HostView host, FloatImage image, int mostSteps)
    {
        if (mostSteps == 1)
        {
            search.Place = Floats.Zero;
            search.Quality = All(float.PositiveInfinity);
            return;
        }

        Vector2Wide across = All(RowSpacing) * new Vector2Wide(-search.Direction.Y, search.Direction.X);
        ReadPattern(search.HostPixel, InHost(search.Direction, host), InHost(across, host), host);
        ReadStrip(search.Start, search.Direction, across, image, mostSteps);
        Compare(search.Steps, mostSteps);
        FindBest(ref search, mostSteps);
    }

    [MethodImpl(Inline)]
    private static Vector2Wide InHost(Vector2Wide offset, in HostView host)
    {
        Matrix3x2 warp = host.HostFromFrameOffset;
        return new(warp.M11 * offset.X + warp.M21 * offset.Y, warp.M12 * offset.X + warp.M22 * offset.Y);
    }

    private void ReadPattern(Vector2Wide centre, Vector2Wide along, Vector2Wide across, in HostView host)
    {
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            Vector2Wide place = centre.Plus(All(Along[pixel]), along).Plus(All(Across[pixel]), across);
            places[pixel] = host.Image.Locate(place.X, place.Y, margin: 0);
        }

        Interpolate(host.Image, wanted.Span);
        foreach (ref Floats intensity in wanted.Span)
        {
            intensity = Fma(intensity, All(host.Gain), All(host.Offset));
        }
    }

    private void ReadStrip(Vector2Wide start, Vector2Wide along, Vector2Wide across, FloatImage image, int steps)
    {
        Subpixel* place = places.Pointer;
        for (int step = -Reach; step < steps + Reach; step++)
        {
            Vector2Wide centre = start.Plus(All(step), along);
            place[0] = image.Locate(centre.X - across.X, centre.Y - across.Y, margin: 0);
            place[1] = image.Locate(centre.X, centre.Y, margin: 0);
            place[2] = image.Locate(centre.X + across.X, centre.Y + across.Y, margin: 0);
            place += Rows;
        }

        Interpolate(image, strip.Span[..(Rows * (steps + 2 * Reach))]);
    }

    private void Interpolate(FloatImage image, Span<Floats> values)
    {
        Subpixel* place = places.Pointer;
        foreach (ref Floats value in values)
        {
            value = image.Linear(&place->Corner, place->Right, place->Down);
            place++;
        }
    }

    /// <summary>The energy at each step; infinite beyond a lane's own steps, and where a pixel is invalid.</summary>
    private void Compare(Floats steps, int mostSteps)
    {
        Floats* sums = energies.Pointer;
        energies.Span[..mostSteps].Clear();
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            Floats* seen = strip.Pointer + Rows * (Reach + Along[pixel]) + 1 + Across[pixel];
            Floats intensity = wanted[pixel];
            for (int step = 0; step < mostSteps; step++)
            {
                sums[step] += Pattern.HuberEnergy(*seen - intensity);
                seen += Rows;
            }
        }

        for (int step = 0; step < mostSteps; step++)
        {
            Ints counts = Vector.LessThan(All(step), steps) & sums[step].IsNumber();
            sums[step] = Vector.ConditionalSelect(counts, sums[step], All(float.PositiveInfinity));
        }
    }

    private void FindBest(ref EpipolarSearch search, int mostSteps)
    {
        Floats none = All(float.PositiveInfinity);
        Floats best = none;
        Floats place = Floats.Zero;
        for (int step = 0; step < mostSteps; step++)
        {
            place = Vector.ConditionalSelect(Vector.LessThan(energies[step], best), All(step), place);
            best = Vector.MinNative(best, energies[step]);
        }

        Floats runnerUp = none;
        Floats leastDistance = All(settings.RunnerUpDistance);
        for (int step = 0; step < mostSteps; step++)
        {
            Ints isApart = Vector.GreaterThan(Vector.Abs(All(step) - place), leastDistance);
            runnerUp = Vector.MinNative(runnerUp, Vector.ConditionalSelect(isApart, energies[step], none));
        }

        // One squared grey level keeps a perfect match from dividing by zero.
        search.Quality = runnerUp / (best + Floats.One);

        // Beside a mask no place may be valid, and then the search is a miss.
        search.Place = Vector.ConditionalSelect(Vector.LessThan(best, none), place, All(float.NaN));
    }
}
