using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Mapping;

/// <summary>One line in each lane, and the place along it where a pattern fits best.</summary>
[SkipLocalsInit]
internal unsafe struct EpipolarSearch
{
    /// <summary>Bounds the work for one candidate.</summary>
    public const int MaxSteps = 96;

    /// <summary>Each line's first pixel and unit direction.</summary>
    public Vector2Wide Start, Direction;

    /// <summary>How many places an <see cref="EpipolarScan"/> is to try along it, a pixel apart.</summary>
    public Floats Steps;

    /// <summary>Where the pattern is in its host.</summary>
    public Vector2Wide HostPixel;

    /// <summary>The pattern, at the brightness of the image that is searched.</summary>
    public PerPixel<Floats> Intensities;

    /// <summary>The result: how many pixels along the line the best match is, and its energy.</summary>
    public Floats Place, Energy;

    /// <summary>The energy of the scan's runner-up over that of its best match.</summary>
    public Floats Quality;

    /// <summary>
    /// Gauss-Newton along the line, from <see cref="Place"/>. A step that made things worse is halved. Bilinear values will do, since
    /// the window refines the depth.
    /// </summary>
    /// <param name="image">Where to search.</param>
    /// <param name="offsets">The pattern, as it looks in that image.</param>
    /// <param name="settings">The number and the length of the steps.</param>
    public void Refine(FloatImage image, in PerPixel<Vector2> offsets, MappingSettings settings)
    {
        Subpixel* places = stackalloc Subpixel[Pattern.Size];
        Floats longest = All(settings.LongestRefinement);
        Floats step = Floats.Zero;
        Energy = All(float.PositiveInfinity);
        for (int iteration = 0; iteration < settings.Refinements; iteration++)
        {
            Floats tried = Place + step;
            Vector2Wide centre = Start.Plus(tried, Direction);
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                places[pixel] = image.Locate(centre.X + All(offsets[pixel].X), centre.Y + All(offsets[pixel].Y), margin: 0);
            }

            Floats energy = Floats.Zero;
            Floats hessian = Floats.One;
            Floats gradient = Floats.Zero;
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                Subpixel* place = places + pixel;
                Floats residual = image.Linear(&place->Corner, place->Right, place->Down, out Vector2Wide slopes) - Intensities[pixel];
                Floats slope = slopes.Dot(Direction);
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
