using System.Buffers.Binary;
using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>COLMAP's <c>cameras.txt</c>, with a line of <c>id model width height parameters</c> for each, and <c>cameras.bin</c>.</summary>
internal sealed class ColmapFormat : ICalibrationFormat
{
    // In cameras.bin: the number of cameras in 8 bytes, then the first one's id in 4, model in 4, width and height in 8 each.
    private const int ModelOffset = 12;
    private const int WidthOffset = 16;
    private const int HeightOffset = 24;
    private const int ParametersOffset = 32;

    /// <summary>COLMAP puts the first pixel's centre at (0.5, 0.5).</summary>
    private const double PixelCentre = 0.5;

    /// <summary>In the order of their numbers in cameras.bin.</summary>
    private static readonly Model[] Models =
    [
        new("SIMPLE_PINHOLE", FocalLengths: 1, Coefficients: 0, "pinhole"),
        new("PINHOLE", FocalLengths: 2, Coefficients: 0, "pinhole"),
        new("SIMPLE_RADIAL", FocalLengths: 1, Coefficients: 1, "radtan"),
        new("RADIAL", FocalLengths: 1, Coefficients: 2, "radtan"),
        new("OPENCV", FocalLengths: 2, Coefficients: 4, "radtan"),
        new("OPENCV_FISHEYE", FocalLengths: 2, Coefficients: 4, "fisheye"),
        new("FULL_OPENCV", FocalLengths: 2, Coefficients: 8, "radtan"),
        new("FOV", FocalLengths: 2, Coefficients: 1, "fov"),
        new("SIMPLE_RADIAL_FISHEYE", FocalLengths: 1, Coefficients: 1, "fisheye"),
        new("RADIAL_FISHEYE", FocalLengths: 1, Coefficients: 2, "fisheye"),
        new("THIN_PRISM_FISHEYE", FocalLengths: 2, Coefficients: 8, "prism"),
        new("RAD_TAN_THIN_PRISM_FISHEYE", FocalLengths: 2, Coefficients: 12, Lens: null),
        new("SIMPLE_DIVISION", FocalLengths: 1, Coefficients: 1, "division"),
        new("DIVISION", FocalLengths: 2, Coefficients: 1, "division"),
        new("SIMPLE_FISHEYE", FocalLengths: 1, Coefficients: 0, "fisheye"),
        new("FISHEYE", FocalLengths: 2, Coefficients: 0, "fisheye"),
        new("EUCM", FocalLengths: 2, Coefficients: 2, "eucm"),
        new("EQUIRECTANGULAR", FocalLengths: 0, Coefficients: 0, Lens: null),
    ];

    public string Name => "COLMAP";

    /// <summary>No text has these zeros: the upper bytes of the count, the model and the width.</summary>
    public static bool IsBinary(byte[] content) =>
        content.Length >= ParametersOffset
        && BinaryPrimitives.ReadUInt64LittleEndian(content) is > 0 and <= uint.MaxValue
        && BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(ModelOffset)) < Models.Length
        && BinaryPrimitives.ReadUInt64LittleEndian(content.AsSpan(WidthOffset)) is > 0 and <= ushort.MaxValue;

    public static CameraCalibration ReadBinary(string path, byte[] content)
    {
        Model model = Models[content[ModelOffset]];
        double[] parameters = [.. content.Skip(ParametersOffset).Chunk(sizeof(double)).Take(model.Parameters)
            .Select(bytes => bytes.Length == sizeof(double) ? BinaryPrimitives.ReadDoubleLittleEndian(bytes) : double.NaN)];
        ulong width = BinaryPrimitives.ReadUInt64LittleEndian(content.AsSpan(WidthOffset));
        ulong height = BinaryPrimitives.ReadUInt64LittleEndian(content.AsSpan(HeightOffset));
        return Camera(model, Intrinsics.Size(width, height, path), parameters, path);
    }

    /// <summary>A reconstruction often has a camera for each image. The first of each size is kept.</summary>
    public IEnumerable<CameraCalibration> Read(CalibrationText text) =>
        text.FirstRows.Take(1).Any(IsCamera)
            ? text.Rows.TakeWhile(IsCamera).DistinctBy(line => (line.Fields[2], line.Fields[3])).Select(Camera)
            : [];

    private static CameraCalibration Camera(TextLine line)
    {
        Model model = Array.Find(Models, known => known.Name.Equals(line.Fields[1], StringComparison.OrdinalIgnoreCase))
            ?? throw Unsupported(line.Fields[1], line.Source);
        return Camera(model, Intrinsics.Size(line.Number(2), line.Number(3), line.Source), line.NumbersFrom(4), line.Source);
    }

    private static bool IsCamera(TextLine line) =>
        line.Fields is [string id, [char initial, ..] model, _, _, ..]
        && Numbers.Parse(id) is double number && double.IsInteger(number)
        && char.IsLetter(initial) && Numbers.Parse(model) is null;

    private static CameraCalibration Camera(Model model, (int Width, int Height) size, double[] parameters, string source)
    {
        string lensName = model.Lens ?? throw Unsupported(model.Name, source);
        int finite = parameters.Count(double.IsFinite);
        if (finite != model.Parameters)
        {
            throw new InputException(source, $"the {model.Name} model has {model.Parameters} parameters, not {finite}");
        }

        int centre = model.FocalLengths;
        double[] four = [parameters[0], parameters[centre - 1], parameters[centre] - PixelCentre, parameters[centre + 1] - PixelCentre];
        double[] k = parameters[(centre + 2)..];
        Lens lens = lensName switch
        {
            "prism" => new ThinPrismFisheyeLens(new(k[0], k[1], k[4], k[5]), P1: k[2], P2: k[3], Sx: k[6], Sy: k[7]),
            "radtan" or "fisheye" when k.Length < 4 => Lenses.Create(lensName, [.. k, .. new double[4 - k.Length]], source),
            _ => Lenses.Create(lensName, k, source),
        };
        return new(Intrinsics.FromList(four, size, source), lens);
    }

    private static InputException Unsupported(string model, string source) => Lenses.Unsupported(model, "OPENCV or OPENCV_FISHEYE", source);

    /// <summary>Its parameters are the focal lengths, cx, cy and the coefficients. With no lens, Sparrow lacks it.</summary>
    private sealed record Model(string Name, int FocalLengths, int Coefficients, string? Lens)
    {
        public int Parameters => FocalLengths + 2 + Coefficients;
    }
}
