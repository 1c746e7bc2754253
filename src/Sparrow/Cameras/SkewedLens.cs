namespace Sparrow.Cameras;

/// <summary>A lens before a sensor whose axes are not quite at right angles.</summary>
/// <param name="Lens">The lens itself.</param>
/// <param name="XPerY">A camera matrix's skew, divided by its fx.</param>
/// <param name="YPerX">The other shear, which only Scaramuzza's model has.</param>
internal sealed record SkewedLens(Lens Lens, double XPerY, double YPerX) : Lens
{
    /// <summary>The lens itself, if there is no skew.</summary>
    public static Lens Of(Lens lens, double xPerY, double yPerX = 0) =>
        xPerY == 0 && yPerX == 0 ? lens : new SkewedLens(lens, xPerY, yPerX);

    internal override (double X, double Y) Distort(double x, double y)
    {
        (double X, double Y) bent = Lens.Distort(x, y);
        return (bent.X + XPerY * bent.Y, bent.Y + YPerX * bent.X);
    }
}
