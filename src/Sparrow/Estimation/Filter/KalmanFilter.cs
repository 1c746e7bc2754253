using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Estimation.Filter;

/// <summary>A function of the state that can be differentiated.</summary>
internal interface IStateFunction
{
    /// <summary>The <see cref="Block.Mask"/>s of the errors that it depends on.</summary>
    long Inputs { get; }
}

/// <summary>A measurement model of up to six rows.</summary>
internal interface IMeasurement : IStateFunction
{
    /// <summary>What the state predicts, less what was measured. A row that is always zero measures nothing.</summary>
    Twist Residual(in State state);
}

/// <summary>A process model.</summary>
internal interface ITransition : IStateFunction
{
    /// <summary>The part of the state that it changes.</summary>
    Block Outputs { get; }

    void Apply(ref State state);
}

/// <summary>
/// An error-state Kalman filter. It differentiates its models numerically, which costs microseconds and leaves each model as a few
/// lines of geometry.
/// </summary>
internal sealed class KalmanFilter(FaultLog faults)
{
    /// <summary>Near the root of the rounding error of a position some hundred metres out, where a forward difference is best.</summary>
    private const double Nudge = 1e-7;

    private static readonly int Size = Errors.Size;

    private readonly double[] covariance = new double[Size * Size];

    /// <summary>Of the measurement that was tested last: its Jacobian H times the covariance P.</summary>
    private readonly double[] jacobianTimesP = new double[6 * Size];

    /// <summary>Its innovation covariance S, and its residual.</summary>
    private readonly NormalEquations innovation = new(6, faults, "the sensor fusion");
    private State state;

    public ref State State => ref state;

    /// <summary>The mask of the consider states: updates allow for their errors, but leave them as they are (Schmidt 1966).</summary>
    public long Considered { get; set; }

    public double this[int row, int column] => covariance[row * Size + column];

    public double Deviation(Block block) => Math.Sqrt(Math.Max(this[block.First, block.First], 0));

    /// <summary>Of a pose or a twist.</summary>
    public Covariance CovarianceOf(Block block)
    {
        Covariance result = default;
        for (int element = 0; element < 36; element++)
        {
            result[element] = this[block.First + element / 6, block.First + element % 6];
        }

        return result;
    }

    public void CopyFrom(KalmanFilter other)
    {
        other.covariance.CopyTo(covariance, 0);
        state = other.state;
        Considered = other.Considered;
    }

    /// <summary>Makes some errors independent of all others, and of this deviation.</summary>
    public void Reset(Block block, double deviation)
    {
        covariance.AsSpan(block.First * Size, block.Count * Size).Clear();
        for (int row = 0; row < Size; row++)
        {
            Row(covariance, row)[block.First..block.End].Clear();
        }

        AddNoise(block, deviation * deviation);
    }

    /// <summary>Adds independent noise to each element.</summary>
    public void AddNoise(Block block, double variance)
    {
        for (int error = block.First; error < block.End; error++)
        {
            covariance[error * Size + error] += variance;
        }
    }

    /// <summary>Adds noise to a pose.</summary>
    public void AddNoise(Block block, in Covariance noise)
    {
        for (int element = 0; element < 36; element++)
        {
            covariance[(block.First + element / 6) * Size + block.First + element % 6] += noise[element];
        }
    }

    /// <summary>Raises each element's variance by a share of itself, until it reaches a deviation.</summary>
    public void Inflate(Block block, double share, double largestDeviation)
    {
        for (int error = block.First; error < block.End; error++)
        {
            double room = Math.Max(largestDeviation * largestDeviation - this[error, error], 0);
            covariance[error * Size + error] += Math.Min(share * this[error, error], room);
        }
    }

    /// <summary>Applies a process model: <c>P ← F P Fᵀ</c>.</summary>
    public void Propagate<T>(in T transition)
        where T : struct, ITransition
    {
        Block outputs = transition.Outputs;
        State next = state;
        transition.Apply(ref next);
        Span<double> jacobian = stackalloc double[outputs.Count * Size];
        Span<double> change = stackalloc double[Size];
        for (long inputs = transition.Inputs; inputs != 0; inputs &= inputs - 1)
        {
            int column = (int)long.TrailingZeroCount(inputs);
            State nudged = state;
            nudged.Nudge(column, Nudge);
            transition.Apply(ref nudged);
            nudged.Subtract(ref next, change);
            SetColumn(jacobian, column, change[outputs.First..outputs.End]);
        }

        Span<double> product = stackalloc double[jacobian.Length];
        MultiplyByCovariance(jacobian, product);
        for (int row = 0; row < outputs.Count; row++)
        {
            for (int column = 0; column < Size; column++)
            {
                int output = column - outputs.First;
                if (output < 0 || output >= row)
                {
                    bool isOutput = output >= 0 && output < outputs.Count;
                    double element =
                        isOutput ? NormalEquations.Dot(Row(product, row), Row(jacobian, output)) : product[row * Size + column];
                    covariance[(outputs.First + row) * Size + column] = element;
                    covariance[column * Size + outputs.First + row] = element;
                }
            }
        }

        state = next;
    }

    /// <summary>The χ² of a measurement's innovation. <see cref="Update"/> may follow if it is finite.</summary>
    /// <param name="measurement">The model, with what was measured.</param>
    /// <param name="noise">R, which must be positive definite.</param>
    public double Test<T>(in T measurement, in Covariance noise)
        where T : struct, IMeasurement
    {
        Twist residual = measurement.Residual(state);
        Span<double> jacobian = stackalloc double[6 * Size];
        Span<double> six = stackalloc double[6];
        for (long inputs = measurement.Inputs; inputs != 0; inputs &= inputs - 1)
        {
            int column = (int)long.TrailingZeroCount(inputs);
            State nudged = state;
            nudged.Nudge(column, Nudge);
            (measurement.Residual(nudged) + -1 * residual).CopyTo(six);
            SetColumn(jacobian, column, six);
        }

        MultiplyByCovariance(jacobian, jacobianTimesP);
        for (int row = 0; row < 6; row++)
        {
            for (int column = row; column < 6; column++)
            {
                innovation[row, column] = NormalEquations.Dot(Row(jacobianTimesP, row), Row(jacobian, column)) + noise[6 * row + column];
            }
        }

        residual.CopyTo(innovation.Gradient);
        return innovation.Solve(six) ? -NormalEquations.Dot(six, innovation.Gradient) : double.PositiveInfinity;
    }

    /// <summary>Corrects the state by the measurement that was tested last: <c>K = P Hᵀ S⁻¹</c>, and <c>P ← P − K H P</c>.</summary>
    public void Update()
    {
        // With S = UᵀU and W = U⁻ᵀ H P, the correction is −Wᵀ U⁻ᵀ r, and P loses WᵀW.
        Span<double> whitened = jacobianTimesP;
        Span<double> residual = innovation.Gradient;
        innovation.Whiten(whitened, Size);
        innovation.Whiten(residual, 1);

        Span<double> correction = stackalloc double[Size];
        for (int row = 0; row < 6; row++)
        {
            NormalEquations.AddScaled(correction, -residual[row], Row(whitened, row));
        }

        for (int error = 0; error < Size; error++)
        {
            SubtractFromRow(error, whitened);
            correction[error] = (Considered >> error & 1) == 0 ? correction[error] : 0;
        }

        state.Add(correction);
    }

    private static Span<double> Row(Span<double> matrix, int row) => matrix.Slice(row * Size, Size);

    private static void SetColumn(Span<double> jacobian, int column, ReadOnlySpan<double> change)
    {
        for (int row = 0; row < change.Length; row++)
        {
            jacobian[row * Size + column] = change[row] / Nudge;
        }
    }

    /// <summary>One row of <c>P ← P − WᵀW</c>. The covariance among the consider states stays.</summary>
    private void SubtractFromRow(int error, Span<double> whitened)
    {
        Span<double> row = Row(covariance, error);
        long kept = (Considered >> error & 1) == 0 ? 0 : Considered;
        for (int inner = 0; inner < 6; inner++)
        {
            Span<double> source = Row(whitened, inner);
            if (source[error] == 0)
            {
                continue;
            }

            NormalEquations.AddScaled(row, -source[error], source);
            for (long columns = kept; columns != 0; columns &= columns - 1)
            {
                int column = (int)long.TrailingZeroCount(columns);
                row[column] += source[error] * source[column];
            }
        }
    }

    private void MultiplyByCovariance(ReadOnlySpan<double> jacobian, Span<double> product)
    {
        product.Clear();
        for (int row = 0; row < jacobian.Length / Size; row++)
        {
            for (int inner = 0; inner < Size; inner++)
            {
                if (jacobian[row * Size + inner] != 0)
                {
                    NormalEquations.AddScaled(Row(product, row), jacobian[row * Size + inner], Row(covariance, inner));
                }
            }
        }
    }
}
