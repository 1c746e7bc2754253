using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.Places;
using Sparrow.Places.Graph;

namespace Sparrow.Formats.Maps;

/// <summary>Takes a row of a map file's table apart from left to right, and refuses each value that no map could have.</summary>
/// <param name="values">Without the id.</param>
/// <param name="name">What to call it in an error.</param>
internal sealed class MapRow(object?[] values, string name)
{
    /// <summary>No length, scale or focal length comes near this, and products of a few such numbers are still finite.</summary>
    private const double LargestNumber = 1e12;

    /// <summary>How far the length of a quaternion or a direction may be from 1: far more than rounding explains.</summary>
    private const double UnitTolerance = 1e-6;

    private int column;

    private bool IsNull => values[column] is null;

    /// <exception cref="InvalidDataException">The condition does not hold.</exception>
    public static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    public long Integer() => Next<long>();

    public int Index(long count) => (int)Checked(Integer(), index => index >= 0 && index < count);

    public SavedPlace ToPlace()
    {
        Similarity mapFromCamera = Similarity();
        int piece = Index(int.MaxValue);
        bool isMetric = Flag();
        double inverseDepth = Positive();
        Vector3d? up = IsNull ? Skip<Vector3d>(3) : Checked(new Vector3d(Real(), Real(), Real()), vector => IsUnit(vector.Length));
        Pinhole? camera = IsNull ? Skip<Pinhole>(7) : new(Index(int.MaxValue), Index(int.MaxValue), Positive(), Positive(), Real(), Real());
        Appearance? appearance = camera is { } pinhole ? new(pinhole, Features(), inverseDepth) : null;
        MapPoint[] points = Checked(Blob<MapPoint>(), all => all.All(point => float.IsFinite(point.X + point.Y + point.Z)));
        return new(mapFromCamera, piece, isMetric, up, inverseDepth, appearance, points);
    }

    public SavedConstraint ToConstraint() => new(Flag(), Index(int.MaxValue + 1L));

    public SavedLink ToLink(int places, int constraints)
    {
        const int Size = Geometry.Similarity.Size;
        Similarity mean = Similarity();
        int first = Index(places);
        int second = Checked(Index(places), index => index != first);
        int? constraint = IsNull ? Skip<int>(1) : Index(constraints);
        double[] elements = Checked(Blob<double>(), all => all.Length == Size * Size && all.All(double.IsFinite));
        Matrix<double> covariance = Checked(Matrix<double>.Build.DenseOfRowMajor(Size, Size, elements), IsPositiveDefinite);
        return new(first, second, new(mean, covariance), constraint);
    }

    private static bool IsUnit(double length) => Math.Abs(length - 1) < UnitTolerance;

    private static bool IsPositive(double value) => value is > 1 / LargestNumber and < LargestNumber;

    private static bool IsPositiveDefinite(Matrix<double> matrix)
    {
        try
        {
            return double.IsFinite(matrix.Cholesky().DeterminantLn);
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private T Next<T>() => values[column++] is T value ? value : throw new InvalidDataException($"{name} has a value of the wrong type");

    private T Checked<T>(T value, Func<T, bool> isValid) =>
        isValid(value) ? value : throw new InvalidDataException($"{name} has an impossible value");

    private T? Skip<T>(int columns)
        where T : struct
    {
        column += columns;
        return null;
    }

    private double Real() => Checked(Next<double>(), value => Math.Abs(value) < LargestNumber);

    private double Positive() => Checked(Real(), IsPositive);

    private bool Flag() => Index(2) == 1;

    private T[] Blob<T>()
        where T : struct
    {
        byte[] bytes = Checked(Next<byte[]>(), blob => blob.Length % Marshal.SizeOf<T>() == 0);
        return MemoryMarshal.Cast<byte, T>(bytes).ToArray();
    }

    private Similarity Similarity()
    {
        Vector3d translation = new(Real(), Real(), Real());
        Rotation rotation =
            Checked(new Rotation(Real(), Real(), Real(), Real()), q => IsUnit(q.X * q.X + q.Y * q.Y + q.Z * q.Z + q.W * q.W));
        return new(new(rotation, translation), Positive());
    }

    private Feature[] Features()
    {
        StoredFeature[] stored = Checked(Blob<StoredFeature>(), all => all.Length <= Limits.FeaturesOfPlace && all.All(one => one.IsValid));
        return Array.ConvertAll(stored, one => new Feature(new(new(one.X, one.Y), one.Size, one.Descriptor), one.InverseDepth));
    }
}

/// <summary>A feature as it lies in a map file: 48 bytes, little-endian.</summary>
internal readonly record struct StoredFeature(float X, float Y, float Size, float InverseDepth, Descriptor Descriptor)
{
    public bool IsValid => float.IsFinite(X + Y + Size + InverseDepth) && Size > 0 && InverseDepth > 0;

    public static StoredFeature Of(Feature feature) =>
        new(feature.Corner.Pixel.X, feature.Corner.Pixel.Y, feature.Corner.Size, feature.InverseDepth, feature.Corner.Descriptor);
}
