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
    public const int MaxSteps = 96;
    private const int Refinements = 2;

    /// <summary>Each line's start and unit direction, and how many one-pixel steps to try along it.</summary>
    public Floats X, Y, Dx, Dy, Steps;

    /// <summary>The intensities to look for.</summary>
    public PerPixel<Floats> Colours;

    /// <summary>How far along the line the best match is, its energy, and the best energy over two pixels from it, over that.</summary>
    public Floats Place, Energy, Quality;

    public void Run(FloatImage image, in PerPixel<Vector2> offsets, int mostSteps)
    {
        Scan(image, offsets, mostSteps);
        Refine(image, offsets);
    }

    private void Scan(FloatImage image, in PerPixel<Vector2> offsets, int mostSteps)
    {
        Span<Floats> energies = stackalloc Floats[mostSteps];
        Floats none = All(float.PositiveInfinity), best = none, second = none, place = Floats.Zero;
        for (int step = 0; step < energies.Length; step++)
        {
            Floats x = Fma(Dx, All(step), X), y = Fma(Dy, All(step), Y), energy = Floats.Zero;
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                energy += Pattern.HuberEnergy(image.Linear(x + All(offsets[pixel].X), y + All(offsets[pixel].Y)) - Colours[pixel]);
            }

            energies[step] = energy = Vector.ConditionalSelect(Vector.LessThan(All(step), Steps) & energy.IsNumber(), energy, none);
            place = Vector.ConditionalSelect(Vector.LessThan(energy, best), All(step), place);
            best = Vector.MinNative(best, energy);
        }

        for (int step = 0; step < energies.Length; step++)
        {
            second = Vector.MinNative(
                second, Vector.ConditionalSelect(Vector.GreaterThan(Vector.Abs(All(step) - place), All(2)), energies[step], none));
        }

        (Place, Quality) = (place, second / (best + Floats.One));
    }

    /// <summary>Gauss-Newton along the line. A step that made things worse is halved.</summary>
    private void Refine(FloatImage image, in PerPixel<Vector2> offsets)
    {
        Unsafe.SkipInit(out PerPixel<Probe> probes);
        Floats step = Floats.Zero;
        Energy = All(float.PositiveInfinity);
        for (int iteration = 0; iteration < Refinements; iteration++)
        {
            Floats tried = Place + step, x = Fma(Dx, tried, X), y = Fma(Dy, tried, Y);
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                probes[pixel].X = x + All(offsets[pixel].X);
                probes[pixel].Y = y + All(offsets[pixel].Y);
            }

            image.Sample(probes);
            Floats energy = Floats.Zero, hessian = Floats.One, gradient = Floats.Zero;
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                Floats residual = probes[pixel].Value - Colours[pixel], slope = Fma(probes[pixel].Dx, Dx, probes[pixel].Dy * Dy);
                Floats weighted = Pattern.HuberWeight(residual) * slope;
                energy += Pattern.HuberEnergy(residual);
                hessian = Fma(weighted, slope, hessian);
                gradient = Fma(weighted, residual, gradient);
            }

            Ints better = Vector.LessThan(energy, Energy);
            Place = Vector.ConditionalSelect(better, tried, Place);
            Energy = Vector.ConditionalSelect(better, energy, Energy);
            step = Vector.ConditionalSelect(better, Vector.ClampNative(-gradient / hessian, All(-0.5f), All(0.5f)), 0.5f * step);
        }

        Place += step;
    }
}
