using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Mapping;

/// <summary>Searches along one line in each lane for the place where a pattern fits best.</summary>
[SkipLocalsInit]
internal struct EpipolarSearch
{
    /// <summary>Bounds the work for one candidate, and the stack.</summary>
    public const int MaxSteps = 96;

    /// <summary>Each line's first pixel and unit direction.</summary>
    public Vector2Wide Start, Direction;

    /// <summary>How many places to try along it, a pixel apart.</summary>
    public Floats Steps;

    /// <summary>What to look for.</summary>
    public PerPixel<Floats> Intensities;

    /// <summary>The result: how many pixels along the line the best match is, and its energy.</summary>
    public Floats Place, Energy;

    /// <summary>The energy of the runner-up over that of the best match.</summary>
    public Floats Quality;

    /// <param name="image">Where to search.</param>
    /// <param name="offsets">The pattern, as it looks in that image.</param>
    /// <param name="mostSteps">The largest of <see cref="Steps"/>.</param>
    public void Run(FloatImage image, in PerPixel<Vector2> offsets, int mostSteps)
    {
        Scan(image, offsets, mostSteps);
        Refine(image, offsets);
    }

    private void Scan(FloatImage image, in PerPixel<Vector2> offsets, int mostSteps)
    {
        Span<Floats> energies = stackalloc Floats[mostSteps];
        Floats none = All(float.PositiveInfinity);
        Floats best = none;
        Floats place = Floats.Zero;
        for (int step = 0; step < energies.Length; step++)
        {
            Vector2Wide centre = Start.Plus(All(step), Direction);
            Floats energy = Floats.Zero;
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                Vector2Wide sampled = centre + Vector2Wide.Broadcast(offsets[pixel]);
                energy += Pattern.HuberEnergy(image.Linear(sampled.X, sampled.Y) - Intensities[pixel]);
            }

            energy = Vector.ConditionalSelect(Vector.LessThan(All(step), Steps) & energy.IsNumber(), energy, none);
            energies[step] = energy;
            place = Vector.ConditionalSelect(Vector.LessThan(energy, best), All(step), place);
            best = Vector.MinNative(best, energy);
        }

        Floats runnerUp = none;
        Floats leastDistance = All(MappingSettings.Default.RunnerUpDistance);
        for (int step = 0; step < energies.Length; step++)
        {
            Ints isApart = Vector.GreaterThan(Vector.Abs(All(step) - place), leastDistance);
            runnerUp = Vector.MinNative(runnerUp, Vector.ConditionalSelect(isApart, energies[step], none));
        }

        // One squared grey level keeps a perfect match from dividing by zero.
        Quality = runnerUp / (best + Floats.One);
        Place = place;
    }

    /// <summary>Gauss-Newton along the line. A step that made things worse is halved.</summary>
    private void Refine(FloatImage image, in PerPixel<Vector2> offsets)
    {
        MappingSettings settings = MappingSettings.Default;
        Unsafe.SkipInit(out PerPixel<Probe> probes);
        Floats longest = All(settings.LongestRefinement);
        Floats step = Floats.Zero;
        Energy = All(float.PositiveInfinity);
        for (int iteration = 0; iteration < settings.Refinements; iteration++)
        {
            Floats tried = Place + step;
            Vector2Wide centre = Start.Plus(tried, Direction);
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                probes[pixel].PlaceAt(centre + Vector2Wide.Broadcast(offsets[pixel]));
            }

            image.Sample(probes);
            Floats energy = Floats.Zero;
            Floats hessian = Floats.One;
            Floats gradient = Floats.Zero;
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                Floats residual = probes[pixel].Value - Intensities[pixel];
                Floats slope = probes[pixel].Gradient().Dot(Direction);
                Floats weighted = Pattern.HuberWeight(residual) * slope;
                energy += Pattern.HuberEnergy(residual);
                hessian = Fma(weighted, slope, hessian);
                gradient = Fma(weighted, residual, gradient);
            }

            Ints isBetter = Vector.LessThan(energy, Energy);
            Place = Vector.ConditionalSelect(isBetter, tried, Place);
            Energy = Vector.ConditionalSelect(isBetter, energy, Energy);
            step = Vector.ConditionalSelect(isBetter, Vector.ClampNative(-gradient / hessian, -longest, longest), 0.5f * step);
        }

        Place += step;
    }
}
