using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>The names that calibration files give to the lens models.</summary>
internal static class Lenses
{
    /// <summary>With no name, the coefficients are OpenCV's.</summary>
    /// <exception cref="InputException">The model is not known, or has another number of coefficients.</exception>
    public static Lens Create(string model, double[] k, string source)
    {
        string name = model.Length > 0 ? Numbers.Quote(model).Trim('\'') : "radial-tangential";
        bool isZero = k.All(coefficient => coefficient == 0);
        return Plain(model) switch
        {
            "pinhole" or "none" or "rectified" =>
                isZero ? new PinholeLens() : throw Expected("no distortion, so all its coefficients must be 0; try RadTan"),
            "" or "radtan" or "radialtangential" or "plumbbob" or "rationalpolynomial" or "brownconrady" or "opencv" =>
                isZero ? new PinholeLens() : RadialTangential(k) ?? throw Expected(
                    k.Length is 12 or 14 ? "no thin-prism or tilt terms in Sparrow; calibrate without them"
                        : $"4, 5 or 8 coefficients, not {k.Length}"),
            "fov" or "atan" => k is [>= 0 and < Math.PI] ? new FovLens(k[0]) : throw Expected("one coefficient, from 0 to π"),
            _ when IsFisheye(model) =>
                k is [_, _, _, _] or [_, _, _, _, 0]
                    ? new EquidistantLens(k[0], k[1], k[2], k[3])
                    : throw Expected($"4 coefficients, not {k.Length}"),
            "doublesphere" or "ds" =>
                k is [> -1, >= 0 and <= 1]
                    ? new DoubleSphereLens(k[0], k[1])
                    : throw Expected("2 coefficients: xi over -1, and alpha from 0 to 1"),
            "eucm" or "extendedunified" =>
                k is [>= 0 and <= 1, > 0]
                    ? new ExtendedUnifiedLens(k[0], k[1])
                    : throw Expected("2 coefficients: alpha from 0 to 1, and beta over 0"),
            "division" or "radialdivision" => k is [_] ? new PolynomialLens(0, k[0], 0, 0) : throw Expected("one coefficient"),
            _ => throw new InputException(
                source,
                $"unknown lens model {Numbers.Quote(model)}; known are Pinhole, RadTan, FOV, EquiDistant, DoubleSphere, EUCM and Division"),
        };

        InputException Expected(string what) => new(source, $"the {name} model has {what}");
    }

    /// <summary>Whether a name is one of the equidistant model's.</summary>
    public static bool IsFisheye(string model) =>
        Plain(model) is "equidistant" or "equi" or "kannalabrandt" or "kannalabrandt4" or "kannalabrandt8" or "kb4" or "kb8"
            or "fisheye" or "opencvfisheye";

    /// <summary>A model's name in lower case, without what parts its words.</summary>
    public static string Plain(string model) => string.Concat(model.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The error for a model that a format has and Sparrow lacks.</summary>
    public static InputException Unsupported(string model, string instead, string source) =>
        new(source, $"the camera model {Numbers.Quote(model)} is not supported; calibrate as {instead}");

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
