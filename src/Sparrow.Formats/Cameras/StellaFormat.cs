using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>The settings of stella_vslam, with keys nested under <c>Camera</c>, and of OpenVSLAM, with <c>Camera.model</c>.</summary>
internal sealed class StellaFormat : ICalibrationFormat
{
    public string Name => "stella_vslam";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        YamlValue camera = text.Tree.Group("Camera");
        if (camera.Find("fx", "cols") is null)
        {
            return [];
        }

        // With a rectifier, the keys under Camera describe the rectified pair, not the camera.
        YamlValue rectifier = text.Tree.Group("StereoRectifier");
        if (rectifier.Find("K_left") is not YamlValue matrix)
        {
            return camera.Find("model") is YamlValue model ? [SettingsCamera.Read(camera, model, SettingsCamera.SizeOf(camera))] : [];
        }

        YamlValue distortion = rectifier.Require("D_left");
        string name = rectifier.Find("model")?.Text() ?? "perspective";
        Lens lens = Lenses.Create(Lenses.Plain(name) == "perspective" ? "radtan" : name, distortion.AllNumbers(), distortion.Source);
        return [Intrinsics.FromMatrix(matrix.AllNumbers(9), SettingsCamera.SizeOf(camera), lens, matrix.Source)];
    }
}
