using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>A camera of one key for each number, as in the settings of ORB-SLAM and stella_vslam, whose users mix their keys.</summary>
internal static class SettingsCamera
{
    public static (int Width, int Height) SizeOf(YamlValue keys) => Intrinsics.Size(keys, ("width", "height"), ("cols", "rows"));

    /// <param name="keys">fx, fy, cx, cy and the coefficients.</param>
    /// <param name="model">The key that names the model, if there is one.</param>
    /// <param name="size">The sensor's.</param>
    public static CameraCalibration Read(YamlValue keys, YamlValue? model, (int Width, int Height) size)
    {
        Lens lens = LensOf(keys, model);
        return new(Intrinsics.FromList(keys.NumbersOf("fx", "fy", "cx", "cy"), size, keys.Require("fx").Source), lens);
    }

    private static Lens LensOf(YamlValue keys, YamlValue? model)
    {
        // Only a fisheye has k₄ and no tangential terms.
        bool hasFisheyeKeys = keys.Find("k4")?.Number() is not (null or 0) && keys.Find("p1", "p2") is null;
        string name = model?.Text() ?? (hasFisheyeKeys ? "fisheye" : "pinhole");
        string source = (model ?? keys).Source;
        return Lenses.Plain(name) switch
        {
            "rectified" => new PinholeLens(),
            "pinhole" or "perspective" when hasFisheyeKeys => throw new InputException(
                source, $"the model is {Numbers.Quote(name)}, but k1 to k4 without p1 and p2 are a fisheye's; name the right model"),
            "pinhole" or "perspective" => Lenses.Create("radtan", RadialTangential(keys), source),
            "radialdivision" => Lenses.Create("division", keys.NumbersOf("distortion"), source),
            _ when Lenses.IsFisheye(name) => Lenses.Create(name, keys.NumbersOf("k1", "k2", "k3", "k4"), source),
            _ => throw Lenses.Unsupported(name, "a perspective (PinHole) or fisheye (KannalaBrandt8) camera", source),
        };
    }

    /// <summary>Both programs stop at k₃. Three more are a whole rational model, while a lone k₄ was left from a fisheye's file.</summary>
    private static double[] RadialTangential(YamlValue keys) =>
        keys.Find("k5", "k6") is null
            ? keys.NumbersOrZeros("k1", "k2", "p1", "p2", "k3")
            : keys.NumbersOrZeros("k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6");
}
