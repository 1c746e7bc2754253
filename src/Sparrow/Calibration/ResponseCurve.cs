namespace Sparrow.Calibration;

/// <summary>
/// The grey level that an amount of light gives, with white at a light of 1: a cubic B-spline over light to the power 1/2.2.
/// On that axis linear sensors, gamma curves and black-level offsets are all smooth.
/// </summary>
internal sealed class ResponseCurve
{
    public const int Segments = 24, KnotCount = Segments + 3;

    private const double Gamma = 2.2;
    private const int SearchSteps = 24;

    private readonly double[] knots;
    private readonly double[] light;

    private ResponseCurve(double[] knots)
    {
        this.knots = knots;
        light = [.. Enumerable.Range(0, 256).Select(Search)];
    }

    public static ResponseCurve Linear { get; } =
        new([.. Enumerable.Range(-1, KnotCount).Select(knot => 255 * Math.Pow(Math.Abs(knot) / (double)Segments, Gamma))]);

    public ReadOnlySpan<double> Knots => knots;

    public ResponseCurve Plus(IEnumerable<double> step) => new([.. knots.Zip(step, (knot, change) => knot + change)]);

    /// <summary>
    /// The level, its derivative by <paramref name="logLight"/>, and its derivatives by the four knots from <c>First</c>.
    /// </summary>
    public (double Level, double Slope, int First) At(double logLight, Span<double> byKnot)
    {
        double position = Segments * Math.Exp(Math.Min(logLight, 0.2) / Gamma);
        int first = Math.Min((int)position, Segments - 1);
        double t = position - first, s = 1 - t;
        (byKnot[0], byKnot[3]) = (s * s * s / 6, t * t * t / 6);
        (byKnot[1], byKnot[2]) = (2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - s * s * (1 - s / 2));

        (double a, double b, double c, double d) = (knots[first], knots[first + 1], knots[first + 2], knots[first + 3]);
        double byPosition = (b - a) * s * s / 2 + (c - b) * (0.5 + s * t) + (d - c) * t * t / 2;
        return (a * byKnot[0] + b * byKnot[1] + c * byKnot[2] + d * byKnot[3], byPosition * position / Gamma, first);
    }

    /// <summary>The light of the nearest whole grey level.</summary>
    public double LightOf(double level) => light[(int)Math.Clamp(Math.Round(level), 0, 255)];

    /// <summary>As in <c>pcalib.txt</c>: for each of 256 levels, rising from 0 to 255.</summary>
    public float[] Inverse()
    {
        float[] rising = Monotone.Rising(light);
        return Array.ConvertAll(rising, value => (value - rising[0]) / (rising[^1] - rising[0]) * 255);
    }

    private double Search(int level)
    {
        Span<double> unused = stackalloc double[4];
        double low = 0, high = 1.09;
        for (int step = 0; step < SearchSteps; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = At(Gamma * Math.Log(middle), unused).Level < level ? (middle, high) : (low, middle);
        }

        return Math.Pow(high, Gamma);
    }
}
