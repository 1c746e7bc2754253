using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>SVO's camera file, of <c>cam_*</c> keys. The ATAN model's intrinsics are fractions of the image.</summary>
internal sealed class SvoFormat : ICalibrationFormat
{
    public string Name => "SVO";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (text.Tree.MapWith("cam_model", "cam_fx") is not YamlValue camera)
        {
            return [];
        }

        YamlValue model = camera.Require("cam_model");
        Lens lens = Lenses.Plain(model.Text()) switch
        {
            "pinhole" or "pinholeradialtangential" =>
                Lenses.Create("radtan", camera.NumbersOrZeros("cam_d0", "cam_d1", "cam_d2", "cam_d3"), camera.Source),
            "pinholenodistortion" => new PinholeLens(),
            "atan" or "pinholeatan" => Lenses.Create("fov", camera.NumbersOf("cam_d0"), camera.Source),
            "pinholeequidistant" =>
                Lenses.Create("fisheye", camera.NumbersOf("cam_d0", "cam_d1", "cam_d2", "cam_d3"), camera.Source),
            _ => throw Lenses.Unsupported(model.Text(), "Pinhole, ATAN or PinholeEquidistant", model.Source),
        };
        (int Width, int Height) size = Intrinsics.Size(camera, ("cam_width", "cam_height"));
        return [new(Intrinsics.FromList(camera.NumbersOf("cam_fx", "cam_fy", "cam_cx", "cam_cy"), size, camera.Source), lens)];
    }
}
