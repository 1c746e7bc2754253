using Sparrow.Fusion.Filter;
using Sparrow.Geometry;

namespace Sparrow.Fusion;

/// <summary>
/// The error that odometry gathers, as the covariance of a small similarity about the odom frame's origin:
/// translation, rotation and scale. An error made anywhere along the path then shows in every later pose by its lever arm.
/// </summary>
internal sealed class DriftCovariance
{
    private const int Size = 7;
    private readonly double[] sum = new double[Size * Size];

    public void CopyFrom(DriftCovariance other) => other.sum.CopyTo(sum, 0);

    /// <summary>Adds an error of pose, given about the odom frame's origin.</summary>
    public void Add(in Covariance inOdom)
    {
        for (int element = 0; element < 36; element++)
        {
            sum[element / 6 * Size + element % 6] += inOdom[element];
        }
    }

    /// <summary>Adds an error of scale that begins at a place.</summary>
    public void AddScaleError(Vector3d place, double share)
    {
        ReadOnlySpan<double> effect = [-place.X, -place.Y, -place.Z, 0, 0, 0, 1];
        for (int element = 0; element < sum.Length; element++)
        {
            sum[element] += share * share * effect[element / Size] * effect[element % Size];
        }
    }

    /// <summary>The scale has been measured anew at this place: its old error has left its mark there, and acts no further.</summary>
    public void EndScaleError(Vector3d place)
    {
        Covariance fixedHere = WithScaleAt(place);
        Array.Clear(sum);
        Add(fixedHere);
    }

    /// <summary>The covariance of the position and orientation of something at this place, in the odom frame's axes.</summary>
    public Covariance At(Vector3d place) => Covariances.Transform(WithScaleAt(place), new(Rotation.Identity, -place), 1, 1);

    private Covariance WithScaleAt(Vector3d place)
    {
        Twist lever = new(place, default);
        Covariance result = default;
        for (int element = 0; element < 36; element++)
        {
            int row = element / 6;
            int column = element % 6;
            result[element] = sum[row * Size + column] + lever[row] * sum[6 * Size + column] + sum[row * Size + 6] * lever[column]
                + lever[row] * lever[column] * sum[^1];
        }

        return result;
    }
}
