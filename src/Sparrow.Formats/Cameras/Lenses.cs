using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>The names that DSO, ROS, Kalibr and OpenCV give to the lens models.</summary>
internal static class Lenses
{
    /// <summary>With no name, the coefficients are OpenCV's.</summary>
    /// <exception cref="InputException">The model is not known, or has another number of coefficients.</exception>
    public static Lens Create(string model, double[] k, string source)
    {
        bool isZero = k.All(coefficient => coefficient == 0);
        return string.Concat(model.Where(char.IsLetterOrDigit)).ToLowerInvariant() switch
        {
            "pinhole" or "none" or "rectified" =>
                isZero ? new PinholeLens() : throw Expected("no distortion, so all its coefficients must be 0; try RadTan"),
            "" or "radtan" or "radialtangential" or "plumbbob" or "rationalpolynomial" or "brownconrady" or "opencv" =>
                isZero ? new PinholeLens() : RadialTangential(k) ?? throw Expected($"4, 5 or 8 coefficients, not {k.Length}"),
            "fov" or "atan" => k is [>= 0 and < Math.PI] ? new FovLens(k[0]) : throw Expected("one coefficient, from 0 to π"),
            "equidistant" or "equi" or "kannalabrandt" or "kannalabrandt8" or "kb4" or "fisheye" =>
                k is [_, _, _, _] or [_, _, _, _, 0]
                    ? new EquidistantLens(k[0], k[1], k[2], k[3])
                    : throw Expected($"4 coefficients, not {k.Length}"),
            "doublesphere" or "ds" =>
                k is [> -1, >= 0 and <= 1]
                    ? new DoubleSphereLens(k[0], k[1])
                    : throw Expected("2 coefficients: xi over -1, and alpha from 0 to 1"),
            _ => throw new InputException(
                source, $"unknown lens model {Numbers.Quote(model)}; known are Pinhole, RadTan, FOV, EquiDistant and DoubleSphere"),
        };

        InputException Expected(string what) => new(source, $"the {(model.Length > 0 ? model : "radial-tangential")} model has {what}");
    }

    /// <summary>OpenCV's thin-prism and tilt terms follow the first eight, and are accepted where they are zero.</summary>
    private static RadialTangentialLens? RadialTangential(double[] k)
    {
        const int Supported = 8;
        if (k.Length is not (4 or 5 or 8 or 12 or 14) || k.Skip(Supported).Any(coefficient => coefficient != 0))
        {
            return null;
        }

        Array.Resize(ref k, Supported);
        return new(k[0], k[1], k[2], k[3], k[4], k[5], k[6], k[7]);
    }
}
