namespace Sparrow.Calibration;

/// <summary>
/// The grey level that an amount of light gives, with white at a light of 1: a cubic B-spline over light to the power 1/2.2.
/// On that axis linear sensors, gamma curves and black-level offsets are all smooth.
/// </summary>
internal sealed class ResponseCurve
{
    /// <summary>About one for every ten grey levels of a gamma curve.</summary>
    public const int Segments = 24;

    public const int KnotsPerSegment = 4;
    public const int KnotCount = Segments + KnotsPerSegment - 1;

    private const double Gamma = 2.2;

    /// <summary>The last segment is extended to about 1.2 times white's light, so that a step of the fit may overshoot.</summary>
    private const double LargestLogLight = 0.2;

    /// <summary>That limit on the spline's axis, rounded down.</summary>
    private const double SearchEnd = 1.09;

    /// <summary>As many halvings as a float has bits of precision.</summary>
    private const int SearchSteps = 24;

    private readonly double[] knots;
    private readonly double[] light;

    private ResponseCurve(double[] knots)
    {
        this.knots = knots;
        light = [.. Enumerable.Range(0, GreyLevels.White + 1).Select(Search)];
    }

    public static ResponseCurve Linear { get; } =
        new([.. Enumerable.Range(-1, KnotCount).Select(knot => GreyLevels.White * Math.Pow(Math.Abs(knot) / (double)Segments, Gamma))]);

    public ReadOnlySpan<double> Knots => knots;

    public ResponseCurve Plus(IEnumerable<double> step) => new([.. knots.Zip(step, (knot, change) => knot + change)]);

    /// <summary>
    /// The level, its derivative by <paramref name="logLight"/>, and its derivatives by the four knots from <c>First</c>.
    /// </summary>
    public (double Level, double Slope, int First) At(double logLight, Span<double> byKnot)
    {
        double position = Segments * Math.Exp(Math.Min(logLight, LargestLogLight) / Gamma);
        int first = Math.Min((int)position, Segments - 1);

        // The basis of a uniform cubic B-spline, at the fraction t of a segment.
        double t = position - first;
        double s = 1 - t;
        byKnot[0] = s * s * s / 6;
        byKnot[1] = 2.0 / 3 - t * t * (1 - t / 2);
        byKnot[2] = 2.0 / 3 - s * s * (1 - s / 2);
        byKnot[3] = t * t * t / 6;

        double a = knots[first];
        double b = knots[first + 1];
        double c = knots[first + 2];
        double d = knots[first + 3];
        double level = a * byKnot[0] + b * byKnot[1] + c * byKnot[2] + d * byKnot[3];
        double byPosition = (b - a) * s * s / 2 + (c - b) * (0.5 + s * t) + (d - c) * t * t / 2;
        return (level, byPosition * position / Gamma, first);
    }

    /// <summary>The same, where the derivatives by the knots are not wanted.</summary>
    public (double Level, double Slope, int First) At(double logLight) => At(logLight, stackalloc double[KnotsPerSegment]);

    /// <summary>The light of the nearest whole grey level.</summary>
    public double LightOf(double level) => light[(int)Math.Clamp(Math.Round(level), 0, GreyLevels.White)];

    /// <summary>As in <c>pcalib.txt</c>: for each of 256 levels, rising from 0 to 255.</summary>
    public float[] Inverse()
    {
        float[] rising = Monotone.Rising(light);
        return Array.ConvertAll(rising, value => (value - rising[0]) / (rising[^1] - rising[0]) * GreyLevels.White);
    }

    /// <summary>The light that gives a level, by bisection.</summary>
    private double Search(int level)
    {
        double low = 0;
        double high = SearchEnd;
        for (int step = 0; step < SearchSteps; step++)
        {
            double middle = (low + high) / 2;
            if (At(Gamma * Math.Log(middle)).Level < level)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return Math.Pow(high, Gamma);
    }
}
