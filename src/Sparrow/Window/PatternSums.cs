using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Images;
using Sparrow.Numerics;
using static Sparrow.Numerics.Lanes;

namespace Sparrow.Window;

/// <summary>
/// A residual's eight pixels, reduced to the weighted products of five quantities: the image gradient (X, Y), the
/// derivatives by gain (A) and offset (B), and the residual itself (R). The pixels share their centre's geometric
/// Jacobian, so nothing else of them is needed.
/// </summary>
[SkipLocalsInit]
internal struct PatternSums
{
    public Floats XX, XY, YY, XA, YA, XB, YB, XR, YR, AA, AB, AR, BB, BR;

    /// <summary>NaN where a pixel is out of view or invalid.</summary>
    public Floats Energy;

    public static readonly float StrongGradient = Tune.Get("GRADC", 200);
    private static readonly float Student = Tune.Get("STUDENT", 0);

    /// <summary>The root of <c>c² / (c² + |∇I|²)</c>: at a strong edge, a small error of geometry is a large one of intensity.</summary>
    [MethodImpl(Inline)]
    public static Floats GradientWeight(in Probe probe) => All(StrongGradient) / Vector.SquareRoot(Fma(probe.Dx, probe.Dx, Fma(probe.Dy, probe.Dy, All(StrongGradient * StrongGradient))));

    public static void Measure(in PointBlock points, in FramePair pair, FloatImage target, out PatternSums result)
    {
        Unsafe.SkipInit(out PerPixel<Probe> probes);
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            ref Probe probe = ref probes[pixel];
            pair.Warp.Project(points.X + All(Pattern.X[pixel]), points.Y + All(Pattern.Y[pixel]), points.InverseDepth, out probe.X, out probe.Y);
        }

        target.Sample(probes);
        Floats xx = default, xy = default, yy = default, xa = default, ya = default, xb = default, yb = default, xr = default, yr = default;
        Floats aa = default, ab = default, ar = default, bb = default, br = default, energy = default;
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            ref Probe probe = ref probes[pixel];
            Floats r = probe.Value - Fma(points.Colours[pixel], All(pair.Gain), All(pair.Offset));
            Floats a = pair.FirstGain * (All(pair.FirstHostOffset) - points.Colours[pixel]);
            Floats root = 0.5f * (points.Weights[pixel] + GradientWeight(probe));
            Floats weight = root * root * Pattern.HuberWeight(r), x = weight * probe.Dx, y = weight * probe.Dy, weightedA = weight * a;
            energy = Fma(root * root, Pattern.HuberEnergy(r), energy);
            xx = Fma(x, probe.Dx, xx);
            xy = Fma(x, probe.Dy, xy);
            yy = Fma(y, probe.Dy, yy);
            xa = Fma(x, a, xa);
            ya = Fma(y, a, ya);
            xr = Fma(x, r, xr);
            yr = Fma(y, r, yr);
            aa = Fma(weightedA, a, aa);
            ar = Fma(weightedA, r, ar);

            // The derivative by the offset is −1.
            xb -= x;
            yb -= y;
            ab -= weightedA;
            br -= weight * r;
            bb += weight;
        }

        (result.XX, result.XY, result.YY, result.XA, result.YA, result.XB, result.YB) = (xx, xy, yy, xa, ya, xb, yb);
        (result.XR, result.YR, result.AA, result.AB, result.AR, result.BB, result.BR, result.Energy) = (xr, yr, aa, ab, ar, bb, br, energy);
    }

    /// <summary>Zeroes the products of the lanes outside the mask.</summary>
    [MethodImpl(Inline)]
    public void Keep(Ints mask, float outlierEnergy)
    {
        Floats weight = Student > 0 ? All(Student * outlierEnergy) / (All(Student * outlierEnergy) + Energy) : Floats.One;
        for (int product = 0; product < 14; product++)
        {
            Unsafe.Add(ref XX, product) = (weight * Unsafe.Add(ref XX, product)).Where(mask);
        }
    }
}
