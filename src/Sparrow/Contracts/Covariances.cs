using Sparrow.Geometry;

namespace Sparrow;

/// <summary>Arithmetic on the covariances of twists.</summary>
internal static class Covariances
{
    /// <summary>The covariance of a step of a frame's pose, expressed in another frame.</summary>
    /// <param name="covariance">In the frame's own axes and unit.</param>
    /// <param name="otherFromFrame">In the other frame's unit.</param>
    /// <param name="scale">The other frame's units in one of this frame.</param>
    /// <param name="factor">Multiplies the result.</param>
    public static Covariance Transform(in Covariance covariance, Pose otherFromFrame, double scale, double factor)
    {
        Span<Twist> columns = stackalloc Twist[6];
        for (int axis = 0; axis < 6; axis++)
        {
            columns[axis] = otherFromFrame.Adjoint((axis < 3 ? scale : 1) * Twist.Axis(axis));
        }

        Covariance result = default;
        for (int inner = 0; inner < 6; inner++)
        {
            Twist mixed = default;
            for (int outer = 0; outer < 6; outer++)
            {
                mixed += factor * covariance[6 * inner + outer] * columns[outer];
            }

            AddOuter(ref result, columns[inner], mixed);
        }

        return result;
    }

    /// <summary>Independent errors of this size along and about every axis.</summary>
    public static Covariance Isotropic(double linear, double angular)
    {
        Covariance covariance = default;
        for (int axis = 0; axis < 6; axis++)
        {
            covariance[6 * axis + axis] = axis < 3 ? linear * linear : angular * angular;
        }

        return covariance;
    }

    /// <summary>The root of the trace of the translation's block.</summary>
    public static double LinearDeviation(in Covariance covariance) => Deviation(covariance, first: 0);

    public static void Add(ref Covariance covariance, in Covariance more)
    {
        for (int element = 0; element < 36; element++)
        {
            covariance[element] += more[element];
        }
    }

    /// <summary>Adds an error that lies along one twist, which is its standard deviation.</summary>
    public static void AddOuter(ref Covariance covariance, Twist deviation) => AddOuter(ref covariance, deviation, deviation);

    private static double Deviation(in Covariance covariance, int first)
    {
        double trace = 0;
        for (int axis = first; axis < first + 3; axis++)
        {
            trace += covariance[6 * axis + axis];
        }

        return Math.Sqrt(Math.Max(trace, 0));
    }

    private static void AddOuter(ref Covariance covariance, Twist rows, Twist columns)
    {
        for (int element = 0; element < 36; element++)
        {
            covariance[element] += rows[element / 6] * columns[element % 6];
        }
    }
}
