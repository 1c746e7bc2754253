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

    /// <summary>The share of the outlier energy at which a residual counts half.</summary>
    public const float HalfWeightShare = 0.25f;

    private const int Products = 14;

    public static void Measure(in PointBlock points, in FramePair pair, FloatImage target, out PatternSums result)
    {
        Unsafe.SkipInit(out PerPixel<Probe> probes);
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            ref Probe probe = ref probes[pixel];
            pair.Warp.Project(
                points.X + All(Pattern.X[pixel]), points.Y + All(Pattern.Y[pixel]), points.InverseDepth, out probe.X, out probe.Y);
        }

        target.Sample(probes);
        Floats xx = default, xy = default, yy = default, xa = default, ya = default, xb = default, yb = default, xr = default, yr = default;
        Floats aa = default, ab = default, ar = default, bb = default, br = default, energy = default;
        for (int pixel = 0; pixel < Pattern.Size; pixel++)
        {
            ref Probe probe = ref probes[pixel];
            Floats r = probe.Value - Fma(points.Colours[pixel], All(pair.Gain), All(pair.Offset));
            Floats a = pair.FirstGain * (All(pair.FirstHostOffset) - points.Colours[pixel]);
            Floats weight = Pattern.HuberWeight(r), x = weight * probe.Dx, y = weight * probe.Dy, weightedA = weight * a;
            energy += Pattern.HuberEnergy(r);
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

        result.XX = xx;
        result.XY = xy;
        result.YY = yy;
        result.XA = xa;
        result.YA = ya;
        result.XB = xb;
        result.YB = yb;
        result.XR = xr;
        result.YR = yr;
        result.AA = aa;
        result.AB = ab;
        result.AR = ar;
        result.BB = bb;
        result.BR = br;
        result.Energy = energy;
    }

    /// <summary>
    /// Eliminates the local brightness, weights each residual as Student's t does, and zeroes the lanes outside the mask.
    /// The pixels of a pattern go wrong together, at a depth edge or a highlight, so they are judged together.
    /// </summary>
    [MethodImpl(Inline)]
    public void Weigh(in FramePair pair, Ints mask, float outlierEnergy)
    {
        Relax(pair.LocalOffsetPrior, ref BB, ref XB, ref YB, ref BR, ref AA, ref XA, ref YA, ref AR);
        Relax(pair.LocalGainPrior, ref AA, ref XA, ref YA, ref AR, ref BB, ref XB, ref YB, ref BR);
        Floats weight = All(HalfWeightShare * outlierEnergy) / (All(HalfWeightShare * outlierEnergy) + Energy);
        for (int product = 0; product < Products; product++)
        {
            Unsafe.Add(ref XX, product) = (weight * Unsafe.Add(ref XX, product)).Where(mask);
        }
    }

    /// <summary>Takes the Schur complement of a local unknown that acts like p, one of gain and offset. The other is q.</summary>
    [MethodImpl(Inline)]
    private void Relax(
        float prior, ref Floats pp, ref Floats xp, ref Floats yp, ref Floats pr, ref Floats qq, ref Floats xq, ref Floats yq, ref Floats qr)
    {
        Floats inverse = Floats.One / (pp + All(prior)), x = inverse * xp, y = inverse * yp, q = inverse * AB, kept = prior * inverse;
        (XX, XY, YY, XR, YR) = (XX - x * xp, XY - x * yp, YY - y * yp, XR - x * pr, YR - y * pr);
        (xq, yq, qq, qr) = (xq - x * AB, yq - y * AB, qq - q * AB, qr - q * pr);
        (pp, xp, yp, pr, AB) = (kept * pp, kept * xp, kept * yp, kept * pr, kept * AB);
    }
}
