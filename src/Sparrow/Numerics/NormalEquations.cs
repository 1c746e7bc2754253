using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sparrow.Diagnostics;

namespace Sparrow.Numerics;

/// <summary>
/// The quadratic energy <c>xᵀHx + 2bᵀx</c>, whose minimum solves <c>Hx = −b</c>. These small dense systems are solved
/// thousands of times a second, so they live in one buffer and allocate nothing.
/// </summary>
/// <param name="capacity">The most unknowns.</param>
/// <param name="faults">Hears of every solve that fails. Null for a system that is only summed into others.</param>
/// <param name="solver">What to call it there.</param>
internal sealed class NormalEquations(int capacity, FaultLog? faults = null, string solver = "")
{
    /// <summary>A share of the diagonal that is lost in rounding, yet keeps a semidefinite system from failing.</summary>
    public const double RoundingDamping = 1e-9;

    private readonly int capacity = capacity;
    private readonly double[] hessian = new double[capacity * capacity];
    private readonly double[] gradient = new double[capacity];
    private readonly double[] factor = new double[capacity * capacity];

    public int Size { get; private set; } = capacity;

    /// <summary>b.</summary>
    public Span<double> Gradient => gradient.AsSpan(0, Size);

    /// <summary>An element of H. Whoever writes one keeps H symmetric.</summary>
    public ref double this[int row, int column] => ref hessian[row * capacity + column];

    /// <summary>target += scale · source.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> source)
    {
        // The range is checked once, since checks in the loop would take longer than its sums.
        target = target[..source.Length];
        ref double targets = ref MemoryMarshal.GetReference(target);
        ref double sources = ref MemoryMarshal.GetReference(source);
        int index = 0;
        for (; index <= source.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            Vector<double> sum = Vector.LoadUnsafe(ref targets, (nuint)index) + scale * Vector.LoadUnsafe(ref sources, (nuint)index);
            sum.StoreUnsafe(ref targets, (nuint)index);
        }

        for (; index < source.Length; index++)
        {
            target[index] += scale * source[index];
        }
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Vector<double> sums = Vector<double>.Zero;
        int index = 0;
        for (; index <= a.Length - Vector<double>.Count; index += Vector<double>.Count)
        {
            sums += new Vector<double>(a[index..]) * new Vector<double>(b[index..]);
        }

        double sum = Vector.Sum(sums);
        for (; index < a.Length; index++)
        {
            sum += a[index] * b[index];
        }

        return sum;
    }

    public Span<double> Row(int row) => hessian.AsSpan(row * capacity, Size);

    /// <summary><c>aᵀHb</c>.</summary>
    public double Product(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int row = 0; row < Size; row++)
        {
            sum += a[row] * Dot(Row(row), b);
        }

        return sum;
    }

    public void Clear(int size)
    {
        Array.Clear(hessian, 0, Math.Max(size, Size) * capacity);
        Array.Clear(gradient);
        Size = size;
    }

    /// <summary>Appends unknowns about which nothing is known.</summary>
    public void Grow(int count) => Size += count;

    /// <summary>Adds a system whose unknowns are the first of these.</summary>
    public void Add(NormalEquations other)
    {
        for (int row = 0; row < other.Size; row++)
        {
            AddScaled(Row(row), 1, other.Row(row));
        }

        AddScaled(Gradient, 1, other.Gradient);
    }

    /// <summary>
    /// Adds <c>weight · (residual + jacobian · x)²</c>, where the Jacobian covers the unknowns from <paramref name="first"/> on.
    /// </summary>
    public void AddResidual(double weight, double residual, ReadOnlySpan<double> jacobian, int first = 0)
    {
        for (int index = 0; index < jacobian.Length; index++)
        {
            AddScaled(hessian.AsSpan((first + index) * capacity + first, jacobian.Length), weight * jacobian[index], jacobian);
        }

        AddScaled(Gradient[first..], weight * residual, jacobian);
    }

    /// <summary>The same for a Jacobian over all unknowns, most of whose elements are zero.</summary>
    public void AddSparseResidual(double weight, double residual, ReadOnlySpan<double> jacobian)
    {
        for (int index = 0; index < jacobian.Length; index++)
        {
            if (jacobian[index] != 0)
            {
                AddScaled(Row(index), weight * jacobian[index], jacobian);
                gradient[index] += weight * residual * jacobian[index];
            }
        }
    }

    /// <summary>Expresses the same energy about the point <c>sign · x</c>: the gradient becomes <c>b + sign · Hx</c>.</summary>
    public void MoveOrigin(ReadOnlySpan<double> x, int sign = 1)
    {
        for (int row = 0; row < Size; row++)
        {
            AddScaled(Gradient, sign * x[row], Row(row));
        }
    }

    /// <summary>Finds the minimum, with each diagonal element raised by the share <paramref name="damping"/>.</summary>
    /// <returns>False if H is not positive definite, or the result not finite.</returns>
    public bool Solve(Span<double> step, double damping = 0)
    {
        if (!Factor(0, Size, damping))
        {
            return false;
        }

        step = step[..Size];
        step.Clear();
        AddScaled(step, -1, Gradient);
        Substitute(step);
        if (!double.IsFinite(Dot(step, step)))
        {
            faults?.NonFiniteValue(solver);
            return false;
        }

        return true;
    }

    /// <summary>Replaces <paramref name="x"/> by <c>H⁻¹x</c>, for the H of the last <see cref="Solve"/>.</summary>
    public void Substitute(Span<double> x)
    {
        for (int row = 0; row < x.Length; row++)
        {
            ReadOnlySpan<double> upper = factor.AsSpan(row * capacity, x.Length);
            x[row] /= upper[row];
            AddScaled(x[(row + 1)..], -x[row], upper[(row + 1)..]);
        }

        for (int row = x.Length - 1; row >= 0; row--)
        {
            ReadOnlySpan<double> upper = factor.AsSpan(row * capacity, x.Length);
            x[row] = (x[row] - Dot(upper[(row + 1)..], x[(row + 1)..])) / upper[row];
        }
    }

    /// <summary>
    /// Replaces a matrix X of these many columns by <c>U⁻ᵀX</c>, where <c>H = UᵀU</c> is of the last <see cref="Solve"/>.
    /// </summary>
    public void Whiten(Span<double> matrix, int columns)
    {
        for (int row = 0; row < Size; row++)
        {
            Span<double> target = matrix.Slice(row * columns, columns);
            for (int above = 0; above < row; above++)
            {
                AddScaled(target, -factor[above * capacity + row], matrix.Slice(above * columns, columns));
            }

            double scale = 1 / factor[row * capacity + row];
            foreach (ref double element in target)
            {
                element *= scale;
            }
        }
    }

    /// <summary>Minimises over some unknowns and removes them, which leaves the Schur complement on the rest.</summary>
    /// <param name="first">The first unknown to remove.</param>
    /// <param name="count">How many.</param>
    /// <param name="conditional">Receives, for each remaining unknown in turn, how the optimum of the removed ones moves with it.</param>
    public void Marginalize(int first, int count, Span<double> conditional)
    {
        // Rounding can leave an unobserved block slightly indefinite. It then tells nothing about the rest.
        bool observed = Factor(first, count, RoundingDamping);
        int rest = Size - count;
        conditional.Clear();
        for (int kept = 0; kept < rest && observed; kept++)
        {
            Span<double> gains = conditional.Slice(kept * count, count);
            AddScaled(gains, -1, Row(kept < first ? kept : kept + count).Slice(first, count));
            Substitute(gains);
        }

        for (int kept = 0; kept < rest; kept++)
        {
            int row = kept < first ? kept : kept + count;
            for (int removed = 0; removed < count; removed++)
            {
                AddScaled(Row(row), conditional[kept * count + removed], Row(first + removed));
                gradient[row] += conditional[kept * count + removed] * gradient[first + removed];
            }
        }

        Remove(first, count);
    }

    /// <summary>Overwrites the lower triangle with the upper.</summary>
    public void MirrorUpper()
    {
        for (int row = 1; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
            {
                this[row, column] = this[column, row];
            }
        }
    }

    private void Remove(int first, int count)
    {
        static void Close(Span<double> values, int first, int count)
        {
            values[(first + count)..].CopyTo(values[first..]);
            values[^count..].Clear();
        }

        for (int row = 0; row < Size; row++)
        {
            Close(Row(row), first, count);
        }

        Close(hessian.AsSpan(0, Size * capacity), first * capacity, count * capacity);
        Close(Gradient, first, count);
        Size -= count;
        MirrorUpper();
    }

    /// <summary>Cholesky's <c>H = UᵀU</c> of a diagonal block. It is blind to the unknowns' units, so they need no scaling.</summary>
    private bool Factor(int first, int count, double damping)
    {
        for (int row = 0; row < count; row++)
        {
            Span<double> upper = factor.AsSpan(row * capacity + row, count - row);
            Row(first + row).Slice(first + row, count - row).CopyTo(upper);
            upper[0] *= 1 + damping;
            for (int above = 0; above < row; above++)
            {
                AddScaled(upper, -factor[above * capacity + row], factor.AsSpan(above * capacity + row, count - row));
            }

            if (!double.IsFinite(upper[0]))
            {
                faults?.NonFiniteValue(solver);
                return false;
            }

            if (upper[0] <= 0)
            {
                faults?.FailedFactorisation(solver);
                return false;
            }

            double scale = 1 / Math.Sqrt(upper[0]);
            foreach (ref double element in upper)
            {
                element *= scale;
            }
        }

        return true;
    }
}
