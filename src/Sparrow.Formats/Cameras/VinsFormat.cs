using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>CamOdoCal's camera file, which VINS-Mono's settings hold and VINS-Fusion's name as <c>cam0_calib</c>.</summary>
internal sealed class VinsFormat : ICalibrationFormat
{
    public string Name => "VINS";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (text.Tree.Find("cam0_calib") is YamlValue name)
        {
            string path = Path.Combine(Path.GetDirectoryName(text.File.Path) ?? "", name.Text());
            return File.Exists(path)
                ? [Camera(new CalibrationText(TextFile.Read(path), text.Logger).Tree)]
                : throw name.Error($"cam0_calib names {Numbers.Quote(name.Text())}, which is not beside this file; copy it there");
        }

        return text.Tree.MapWith("projection_parameters", "poly_parameters") is YamlValue camera ? [Camera(camera)] : [];
    }

    /// <summary>CamOdoCal takes a camera with no model for Mei's, and a coefficient that is left out for 0.</summary>
    private static CameraCalibration Camera(YamlValue camera)
    {
        YamlValue? type = camera.Find("model_type");
        (int Width, int Height) size = Intrinsics.Size(camera, ("image_width", "image_height"));
        Pinhole Sensor(params string[] keys)
        {
            YamlValue projection = camera.Require("projection_parameters");
            return Intrinsics.FromList(projection.NumbersOf(keys), size, projection.Source);
        }

        Lens Create(string model, string group, params string[] keys) =>
            Lenses.Create(model, camera.Group(group).NumbersOrZeros(keys), camera.Group(group).Source);

        return Lenses.Plain(type?.Text() ?? "mei") switch
        {
            "pinhole" => new(Sensor("fx", "fy", "cx", "cy"), Create("radtan", "distortion_parameters", "k1", "k2", "p1", "p2")),
            "pinholefull" => new(
                Sensor("fx", "fy", "cx", "cy"), Create("radtan", "distortion_parameters", "k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6")),
            "kannalabrandt" => new(Sensor("mu", "mv", "u0", "v0"), Create("fisheye", "projection_parameters", "k2", "k3", "k4", "k5")),
            "mei" => Intrinsics.Unified(
                camera.Require("mirror_parameters").Require("xi").Number(),
                new(Sensor("gamma1", "gamma2", "u0", "v0"), Create("radtan", "distortion_parameters", "k1", "k2", "p1", "p2")),
                camera.Source),
            "scaramuzza" => Scaramuzza(camera, size),
            _ => throw Lenses.Unsupported(type!.Text(), "PINHOLE, KANNALA_BRANDT or MEI", type.Source),
        };
    }

    private static CameraCalibration Scaramuzza(YamlValue camera, (int Width, int Height) size)
    {
        YamlValue polynomial = camera.Require("poly_parameters");
        YamlValue affine = camera.Require("affine_parameters");
        return Intrinsics.Scaramuzza(
            polynomial.NumbersOrZeros("p0", "p1", "p2", "p3", "p4"),
            [.. affine.NumbersOf("ac", "ad", "ae"), 1],
            (affine.Require("cx").Number(), affine.Require("cy").Number()),
            size,
            polynomial.Source);
    }
}
