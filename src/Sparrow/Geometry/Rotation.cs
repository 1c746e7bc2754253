namespace Sparrow.Geometry;

/// <summary>A rotation, as a unit quaternion in Hamilton's convention, which is that of ROS.</summary>
public readonly record struct Rotation(double X, double Y, double Z, double W)
{
    /// <summary>In radians. Below it an angle equals its sine, to double precision.</summary>
    private const double NegligibleAngle = 1e-8;

    /// <summary>No rotation.</summary>
    public static Rotation Identity => new(0, 0, 0, 1);

    /// <summary>The angle in radians, from 0 to π.</summary>
    internal double Angle => 2 * Math.Atan2(Imaginary.Length, Math.Abs(W));

    private Vector3d Imaginary => new(X, Y, Z);

    /// <summary>First <paramref name="b"/>, then <paramref name="a"/>.</summary>
    public static Rotation operator *(Rotation a, Rotation b)
    {
        Vector3d v = a.W * b.Imaginary + b.W * a.Imaginary + a.Imaginary.Cross(b.Imaginary);
        return new Rotation(v.X, v.Y, v.Z, a.W * b.W - a.Imaginary.Dot(b.Imaginary)).Normalized();
    }

    /// <summary>The vector, rotated.</summary>
    public static Vector3d operator *(Rotation rotation, Vector3d vector)
    {
        Vector3d twice = 2 * rotation.Imaginary.Cross(vector);
        return vector + rotation.W * twice + rotation.Imaginary.Cross(twice);
    }

    /// <summary>The rotation that undoes this one.</summary>
    public Rotation Inverse() => new(-X, -Y, -Z, W);

    /// <summary>The rotation about <paramref name="axisAngle"/> by its length.</summary>
    internal static Rotation Exp(Vector3d axisAngle)
    {
        double angle = axisAngle.Length;
        Vector3d v = (angle < NegligibleAngle ? 0.5 : Math.Sin(angle / 2) / angle) * axisAngle;
        return new(v.X, v.Y, v.Z, Math.Cos(angle / 2));
    }

    /// <summary>The least rotation that turns one unit vector into another.</summary>
    internal static Rotation Between(Vector3d from, Vector3d to)
    {
        Vector3d halfway = from + to;
        if (halfway.Length < NegligibleAngle)
        {
            // They are opposite, and any axis across them will do.
            halfway = from.Cross(Vector3d.Axis(Math.Abs(from.X) < Math.Abs(from.Y) ? 0 : 1));
        }

        Vector3d axis = from.Cross(halfway);
        return new Rotation(axis.X, axis.Y, axis.Z, from.Dot(halfway)).Normalized();
    }

    /// <summary>The rotation whose matrix has these columns.</summary>
    internal static Rotation FromAxes(Vector3d x, Vector3d y, Vector3d z)
    {
        // Each candidate is the quaternion times four times one of its own components; the largest is the most precise.
        double trace = x.X + y.Y + z.Z;
        Rotation scaled =
            trace > 0 ? new(y.Z - z.Y, z.X - x.Z, x.Y - y.X, 1 + trace)
            : x.X >= y.Y && x.X >= z.Z ? new(1 + 2 * x.X - trace, x.Y + y.X, z.X + x.Z, y.Z - z.Y)
            : y.Y >= z.Z ? new(x.Y + y.X, 1 + 2 * y.Y - trace, y.Z + z.Y, z.X - x.Z)
            : new(z.X + x.Z, y.Z + z.Y, 1 + 2 * z.Z - trace, x.Y - y.X);
        return scaled.Normalized();
    }

    internal Vector3d Log()
    {
        double sine = Imaginary.Length;
        return Math.CopySign(sine < NegligibleAngle ? 2 : Angle / sine, W) * Imaginary;
    }

    /// <summary>A column of the rotation's matrix.</summary>
    internal Vector3d Column(int axis) => this * Vector3d.Axis(axis);

    internal Rotation Normalized()
    {
        double scale = 1 / Math.Sqrt(X * X + Y * Y + Z * Z + W * W);
        return new(scale * X, scale * Y, scale * Z, scale * W);
    }
}
