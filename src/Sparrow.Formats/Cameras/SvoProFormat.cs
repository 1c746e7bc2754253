using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>SVO Pro's list of cameras, each with a <c>type</c>, its <c>intrinsics</c> and a <c>distortion</c>.</summary>
internal sealed class SvoProFormat : ICalibrationFormat
{
    /// <summary>Scaramuzza's polynomial (5), centre (2), affine terms (3) and inverse polynomial (12), and a mask's radii (2).</summary>
    private const int OmniParameters = 24;

    public string Name => "SVO";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (text.Tree.MapWith("intrinsics") is not YamlValue camera
            || camera.Find("type") is not YamlValue type
            || camera.Find("distortion")?.Find("type") is not YamlValue distortionType)
        {
            return [];
        }

        YamlValue intrinsics = camera.Require("intrinsics");
        (int Width, int Height) size = Intrinsics.Size(camera, ("image_width", "image_height"));
        switch (Lenses.Plain(type.Text()))
        {
            case "pinhole":
                // What SVO Pro calls a fisheye is the field-of-view model.
                string model = Lenses.Plain(distortionType.Text()) == "fisheye" ? "fov" : distortionType.Text();
                double[] coefficients = camera.Require("distortion").Find("parameters")?.AllNumbers() ?? [];
                Lens lens = Lenses.Create(model, coefficients, distortionType.Source);
                return [new(Intrinsics.FromList(intrinsics.AllNumbers(4), size, intrinsics.Source), lens)];
            case "omni":
                double[] omni = intrinsics.AllNumbers(OmniParameters);
                return [Intrinsics.Scaramuzza(omni[..5], [1, omni[9], omni[8], omni[7]], (omni[5], omni[6]), size, intrinsics.Source)];
            default:
                throw Lenses.Unsupported(type.Text(), "pinhole or omni", type.Source);
        }
    }
}
