using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>The settings of ORB-SLAM 2 (<c>Camera.fx</c>) and 3 (<c>Camera1.fx</c>).</summary>
internal sealed class OrbSlamFormat : ICalibrationFormat
{
    public string Name => "ORB-SLAM";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        YamlValue common = text.Tree.Group("Camera");
        YamlValue first = text.Tree.Group("Camera1");
        YamlValue keys = first.Find("fx") is null ? common : first;
        if (keys.Find("fx", "fy") is null)
        {
            yield break;
        }

        // With these matrices the program rectifies a stereo pair first, and the keys describe the result, not the camera.
        YamlValue left = text.Tree.Group("LEFT");
        if (left.Find("K") is YamlValue matrix)
        {
            YamlValue distortion = left.Require("D");
            Lens lens = Lenses.Create("", distortion.AllNumbers(), distortion.Source);
            YamlValue sized = left.Find("width") is null ? common : left;
            yield return Intrinsics.FromMatrix(matrix.AllNumbers(9), SettingsCamera.SizeOf(sized), lens, matrix.Source);
        }

        yield return SettingsCamera.Read(keys, common.Find("type"), SettingsCamera.SizeOf(first.Find("width") is null ? common : first));
    }
}
