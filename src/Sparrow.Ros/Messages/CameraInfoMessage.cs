using Sparrow.Ros.Cdr;

namespace Sparrow.Ros.Messages;

/// <summary>The part of the sensor that a camera delivers, in unbinned pixels. All zeros for the whole.</summary>
internal readonly record struct RegionOfInterest(int X, int Y, int Height, int Width);

/// <summary>A <c>sensor_msgs/CameraInfo</c> without its stamp. K is 3×3 and P is 3×4, row by row.</summary>
internal sealed record CameraInfoMessage(string Frame, int Height, int Width, string Model, double[] D, double[] K, double[] P)
{
    /// <summary>Far more than the 14 of OpenCV's largest lens model.</summary>
    private const int MaxCoefficients = 64;

    public int BinningX { get; init; }

    public int BinningY { get; init; }

    public RegionOfInterest Region { get; init; }

    public static CameraInfoMessage Read(ReadOnlySpan<byte> message)
    {
        CdrReader reader = new(message);
        reader.ReadStamp();
        string frame = reader.ReadString();
        int height = reader.ReadSize();
        int width = reader.ReadSize();
        string model = reader.ReadString();
        double[] d = reader.ReadDoubles(reader.ReadCount(sizeof(double), MaxCoefficients));
        double[] k = reader.ReadDoubles(9);
        reader.Aligned(sizeof(double), 9); // R turns one camera of a stereo pair towards the other.
        return new(frame.TrimStart('/'), height, width, model, d, k, reader.ReadDoubles(12))
        {
            BinningX = reader.ReadSize(),
            BinningY = reader.ReadSize(),
            Region = new(reader.ReadSize(), reader.ReadSize(), reader.ReadSize(), reader.ReadSize()),
        };
    }

    /// <summary>All of a message but its stamp: drivers repeat these bytes with every image.</summary>
    public static ReadOnlySpan<byte> Content(ReadOnlySpan<byte> message)
    {
        CdrReader reader = new(message);
        reader.ReadStamp();
        return reader.Rest;
    }

    public ReadOnlySpan<byte> Write(CdrWriter writer, long stamp)
    {
        writer.Restart().WriteHeader(stamp, Frame);
        writer.WriteInt32(Height);
        writer.WriteInt32(Width);
        writer.WriteString(Model);
        writer.WriteInt32(D.Length);
        writer.WriteDoubles(D);
        writer.WriteDoubles(K);
        writer.WriteDoubles(1, 0, 0, 0, 1, 0, 0, 0, 1);
        writer.WriteDoubles(P);
        foreach (int size in (ReadOnlySpan<int>)[BinningX, BinningY, Region.X, Region.Y, Region.Height, Region.Width])
        {
            writer.WriteInt32(size);
        }

        writer.WriteBool(false);
        return writer.Message;
    }
}
