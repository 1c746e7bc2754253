using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>DSO's <c>camera.txt</c>: the model, the input size, the view and the output size. The last two may be left out.</summary>
internal sealed class DsoFormat : ICalibrationFormat
{
    private const int MostLines = 4;

    public string Name => "DSO";

    public IEnumerable<CameraCalibration> Read(CalibrationText text) =>
        text.Tree.Entries.Count == 0 && text.FirstRows.Length > 0 ? [Read(text.FirstRows)] : [];

    private static CameraCalibration Read(TextLine[] lines)
    {
        TextLine model = lines[0];
        bool isNamed = Numbers.Parse(model.Fields[0]) is null;
        double[] numbers = model.NumbersFrom(isNamed ? 1 : 0);
        if (numbers.Length < 4 || lines.Length < 2)
        {
            throw model.Error("expected 'Model fx fy cx cy coefficients', and 'width height' on the next line");
        }

        string impliedName = numbers is [_, _, _, _, not 0] ? "FOV" : "";
        string name = isNamed ? model.Fields[0] : impliedName;
        CameraCalibration camera =
            new(Intrinsics.FromList(numbers, Size(lines[1]), model.Source), Lenses.Create(name, numbers[4..], model.Source));
        return lines.Length switch
        {
            2 => camera,
            3 => WithView(camera, lines[2], null),
            4 => WithView(camera, lines[2], Size(lines[3])),
            _ => throw lines[MostLines].Error("camera.txt has only four lines"),
        };
    }

    private static CameraCalibration WithView(CameraCalibration camera, TextLine line, (int Width, int Height)? size)
    {
        Pinhole? output = size is (int width, int height) ? camera.Sensor.Resized(width, height) : null;
        return Array.ConvertAll(line.Fields, text => text.ToLowerInvariant()) switch
        {
            ["crop"] => camera with { View = ViewKind.Crop, Output = output },
            ["full"] => camera with { View = ViewKind.Full, Output = output },
            ["none"] => camera with { View = ViewKind.None, Output = output },
            { Length: 4 or 5 } when line.NumbersFrom(4) is [] or [0] => camera with
            {
                View = ViewKind.Explicit,
                Output = Intrinsics.FromList(
                    line.NumbersFrom(0), size ?? throw line.Error("the output's 'width height' must follow"), line.Source),
            },
            _ => throw line.Error($"expected crop, full, none or 'fx fy cx cy 0', not {Numbers.Quote(string.Join(' ', line.Fields))}"),
        };
    }

    private static (int Width, int Height) Size(TextLine line) =>
        line.Fields.Length == 2
            ? Intrinsics.Size(line.Number(0), line.Number(1), line.Source)
            : throw line.Error("expected 'width height'");
}
