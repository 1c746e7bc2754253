using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Geometry;

namespace Sparrow.Calibration;

/// <summary>A lens of the division model, whose one coefficient spans pinholes, barrel distortion and fisheyes, and its fits.</summary>
/// <param name="FocalLength">In half diagonals.</param>
/// <param name="Bend">The coefficient, for radii in half diagonals, which keeps it apart from the focal length.</param>
/// <param name="Fits">One for each pair of views.</param>
internal sealed record LensTrial(double FocalLength, double Bend, EpipolarFit[] Fits)
{
    public double Cost => Fits.Sum(fit => fit.Cost);
}

/// <summary>Seeks the lens that the matches themselves suggest, by a compass search: the cost is rough, with flat valleys.</summary>
/// <param name="sensor">Only its size, its pixels' shape and its principal point are used.</param>
/// <param name="pairs">The matches of each pair of views.</param>
/// <param name="shrink">Errors are measured in pixels of an image this many times smaller.</param>
/// <param name="settings">The first lenses, and the steps.</param>
internal sealed class LensSearch(Pinhole sensor, CornerPair[][] pairs, int shrink, LensCheckSettings settings)
{
    private readonly Vector2 centre = CentreOf(sensor, settings.LargestCentreOffset);

    public double HalfDiagonal { get; } = double.Hypot(sensor.Width, sensor.Height) / 2;

    /// <summary>The motion that moves the image's middle alike under a focal length that is this many times as long.</summary>
    public static Pose Zoomed(Pose motion, double zoom)
    {
        Vector3d turn = motion.Rotation.Log();
        Vector3d step = motion.Translation;
        return new(Rotation.Exp(new(turn.X / zoom, turn.Y / zoom, turn.Z)), (step with { Z = zoom * step.Z }).Normalized());
    }

    public LensTrial Run()
    {
        LensTrial best = settings.FirstLenses
            .Select(lens => new LensTrial(
                lens.FocalLength,
                lens.Bend,
                [.. pairs.Select(pair => EpipolarFit.Find(Rays(pair, lens.FocalLength, lens.Bend), settings))]))
            .MinBy(trial => trial.Cost)!;
        double step = settings.FirstStep;
        for (int round = 0; round < settings.MostRounds && step > settings.LastStep; round++)
        {
            LensTrial[] neighbours =
                [Near(best, Math.Exp(step), 0), Near(best, Math.Exp(-step), 0), Near(best, 1, step / 2), Near(best, 1, -step / 2)];
            LensTrial next = neighbours.MinBy(trial => trial.Cost)!;
            if (next.Cost < best.Cost)
            {
                best = next;
            }
            else
            {
                step /= 2;
            }
        }

        return best;
    }

    private static Vector2 CentreOf(Pinhole sensor, double largestOffset) =>
        sensor.CentreOffset <= largestOffset
            ? new((float)sensor.Cx, (float)sensor.Cy)
            : new Vector2(sensor.Width - 1, sensor.Height - 1) / 2;

    private LensTrial Near(LensTrial from, double zoom, double moreBend)
    {
        double focalLength = zoom * from.FocalLength;
        double bend = from.Bend + moreBend;
        return new(focalLength, bend, [.. pairs.Zip(
            from.Fits, (pair, fit) => EpipolarFit.Refine(Rays(pair, focalLength, bend), Zoomed(fit.Motion, zoom), settings))]);
    }

    private RayPair[] Rays(CornerPair[] pair, double focalLength, double bend) =>
        Array.ConvertAll(pair, match => new RayPair(Ray(match.First, focalLength, bend), Ray(match.Second, focalLength, bend)));

    private PixelRay Ray(Vector2 pixel, double focalLength, double bend)
    {
        double aspect = sensor.Fx / sensor.Fy;
        double x = (pixel.X - centre.X) / HalfDiagonal;
        double y = aspect * (pixel.Y - centre.Y) / HalfDiagonal;
        double pixelSide = shrink / HalfDiagonal;
        return new(
            Ray: new(x, y, focalLength * (1 + bend * (x * x + y * y))),
            ByColumn: pixelSide * new Vector3d(1, 0, 2 * focalLength * bend * x),
            ByRow: aspect * pixelSide * new Vector3d(0, 1, 2 * focalLength * bend * y));
    }
}
