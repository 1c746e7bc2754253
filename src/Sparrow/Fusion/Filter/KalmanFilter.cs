using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Numerics;

namespace Sparrow.Fusion.Filter;

/// <summary>
/// An error-state Kalman filter over a <see cref="RobotState"/>. It differentiates transitions and measurements numerically, which
/// costs microseconds and leaves each sensor's model as a few lines of geometry.
/// </summary>
internal sealed class KalmanFilter(FaultLog faults)
{
    private const int Size = ErrorIndex.Size;

    /// <summary>A transition changes only the errors before this one.</summary>
    private const int Moving = ErrorIndex.Scale;

    /// <summary>Near the root of the rounding error of a position some hundred metres out, where a forward difference is best.</summary>
    private const double Nudge = 1e-7;

    private readonly double[] covariance = new double[Size * Size];

    /// <summary>Of the last transition or measurement: its Jacobian J, and J times the covariance P.</summary>
    private readonly double[] jacobian = new double[Moving * Size];
    private readonly double[] jacobianTimesP = new double[Moving * Size];

    /// <summary>The covariance of the last measurement's residual, and that residual.</summary>
    private readonly NormalEquations innovation = new(6, faults, "the sensor fusion");

    public RobotState State { get; set; }

    /// <summary>Row by row, indexed by <see cref="ErrorIndex"/>.</summary>
    public Span<double> Covariance => covariance;

    public double Deviation(int error) => Math.Sqrt(Math.Max(covariance[error * Size + error], 0));

    /// <summary>Makes some errors independent of all others, and of this size.</summary>
    public void Reset(int first, int count, double deviation)
    {
        for (int error = first; error < first + count; error++)
        {
            for (int other = 0; other < Size; other++)
            {
                covariance[error * Size + other] = 0;
                covariance[other * Size + error] = 0;
            }
        }

        AddNoise(first, count, deviation * deviation);
    }

    /// <summary>Adds independent noise to some errors.</summary>
    public void AddNoise(int first, int count, double variance)
    {
        for (int error = first; error < first + count; error++)
        {
            covariance[error * Size + error] += variance;
        }
    }

    /// <summary>Adds noise that may take the poses and the velocity to those of another state: one standard deviation of it.</summary>
    public void AddNoise(in RobotState disturbed)
    {
        Span<double> direction = stackalloc double[Moving];
        disturbed.MotionFrom(State, direction);
        for (int row = 0; row < Moving; row++)
        {
            NormalEquations.AddScaled(Row(covariance, row), direction[row], direction);
        }
    }

    /// <summary>Adds noise to a pose, as the covariance of a small motion of the filter's frame.</summary>
    public void AddNoise(int first, in Covariance noise)
    {
        for (int element = 0; element < 36; element++)
        {
            covariance[(first + element / 6) * Size + first + element % 6] += noise[element];
        }
    }

    /// <summary>Moves the state on, and its covariance with it.</summary>
    public void Predict<T>(in T transition)
        where T : struct, ITransition
    {
        RobotState next = transition.Apply(State);
        Span<double> change = stackalloc double[Moving];
        for (int column = 0; column < Size; column++)
        {
            transition.Apply(Nudged(column)).MotionFrom(next, change);
            SetColumn(column, change);
        }

        MultiplyByCovariance(Moving);
        for (int row = 0; row < Moving; row++)
        {
            Span<double> product = Row(jacobianTimesP, row);
            for (int column = row; column < Size; column++)
            {
                double element = column < Moving ? NormalEquations.Dot(product, Row(jacobian, column)) : product[column];
                covariance[row * Size + column] = element;
                covariance[column * Size + row] = element;
            }
        }

        State = next;
    }

    /// <summary>The covariance that the state's errors give a measurement's residual.</summary>
    public Covariance CovarianceOf<T>(in T measurement)
        where T : struct, IMeasurement
    {
        Twist residual = measurement.Residual(State);
        Span<double> change = stackalloc double[6];
        ErrorSet errors = measurement.Errors;
        Array.Clear(jacobian, 0, 6 * Size);
        for (int column = 0; column < Size; column++)
        {
            if (errors.Contains(column))
            {
                (measurement.Residual(Nudged(column)) + -1 * residual).CopyTo(change);
                SetColumn(column, change);
            }
        }

        MultiplyByCovariance(6);
        Covariance result = default;
        for (int element = 0; element < 36; element++)
        {
            result[element] = NormalEquations.Dot(Row(jacobianTimesP, element / 6), Row(jacobian, element % 6));
        }

        return result;
    }

    /// <summary>The χ² of a measurement against the state. <see cref="Accept"/> may follow.</summary>
    /// <param name="measurement">What a witness reports.</param>
    /// <param name="noise">Its own covariance, which must be positive definite.</param>
    public double Test<T>(in T measurement, in Covariance noise)
        where T : struct, IMeasurement
    {
        Covariance predicted = CovarianceOf(measurement);
        for (int element = 0; element < 36; element++)
        {
            innovation[element / 6, element % 6] = predicted[element] + noise[element];
        }

        measurement.Residual(State).CopyTo(innovation.Gradient);
        Span<double> weighted = stackalloc double[6];
        return innovation.Solve(weighted) ? -NormalEquations.Dot(weighted, innovation.Gradient) : double.PositiveInfinity;
    }

    /// <summary>Corrects the state by the measurement that was tested last, whose χ² must have been finite.</summary>
    public void Accept()
    {
        Span<double> correction = stackalloc double[Size];
        Span<double> gain = stackalloc double[6];
        for (int error = 0; error < Size; error++)
        {
            for (int row = 0; row < 6; row++)
            {
                gain[row] = jacobianTimesP[row * Size + error];
            }

            innovation.Substitute(gain);
            correction[error] = -NormalEquations.Dot(gain, innovation.Gradient);
            for (int row = 0; row < 6; row++)
            {
                NormalEquations.AddScaled(Row(covariance, error)[error..], -gain[row], Row(jacobianTimesP, row)[error..]);
            }

            for (int column = 0; column < error; column++)
            {
                covariance[error * Size + column] = covariance[column * Size + error];
            }
        }

        State = State.Plus(correction);
    }

    private static Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * Size, Size);

    private RobotState Nudged(int column)
    {
        Span<double> error = stackalloc double[Size];
        error.Clear();
        error[column] = Nudge;
        return State.Plus(error);
    }

    private void SetColumn(int column, ReadOnlySpan<double> change)
    {
        for (int row = 0; row < change.Length; row++)
        {
            jacobian[row * Size + column] = change[row] / Nudge;
        }
    }

    private void MultiplyByCovariance(int rows)
    {
        Array.Clear(jacobianTimesP, 0, rows * Size);
        for (int row = 0; row < rows; row++)
        {
            for (int inner = 0; inner < Size; inner++)
            {
                if (jacobian[row * Size + inner] != 0)
                {
                    NormalEquations.AddScaled(Row(jacobianTimesP, row), jacobian[row * Size + inner], Row(covariance, inner));
                }
            }
        }
    }
}
