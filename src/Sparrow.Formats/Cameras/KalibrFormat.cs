using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>Kalibr's camera chain and EuRoC's <c>sensor.yaml</c>. A model's own parameters come before fx, fy, cx and cy.</summary>
internal sealed class KalibrFormat : ICalibrationFormat
{
    public string Name => "Kalibr, EuRoC";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        YamlValue? camera = (text.Tree.Find("cam0") ?? text.Tree).MapWith("intrinsics");
        if (camera?.Find("intrinsics") is not YamlValue intrinsics || MatrixFormat.IsMatrix(intrinsics))
        {
            return [];
        }

        YamlValue? model = camera.Find("camera_model");
        Pinhole Sensor(int after) =>
            Intrinsics.FromList(intrinsics.AllNumbers(after + 4).AsSpan(after), MatrixFormat.SizeOf(camera), intrinsics.Source);

        string name = Lenses.Plain(model?.Text() ?? "pinhole");
        CameraCalibration calibration = name switch
        {
            "pinhole" => new(Sensor(after: 0), MatrixFormat.LensOf(camera)),
            "ds" or "eucm" => new(Sensor(after: 2), Lenses.Create(name, intrinsics.AllNumbers()[..2], intrinsics.Source)),
            "omni" =>
                Intrinsics.Unified(intrinsics.AllNumbers(5)[0], new(Sensor(after: 1), MatrixFormat.LensOf(camera)), intrinsics.Source),
            _ => throw Lenses.Unsupported(model!.Text(), "pinhole, omni, ds or eucm", model.Source),
        };
        return [calibration];
    }
}
