using Sparrow.Cameras;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Cameras;

/// <summary>Basalt's <c>calibration.json</c>: a list of cameras with named parameters, and a list of their sizes.</summary>
internal sealed class BasaltFormat : ICalibrationFormat
{
    public string Name => "Basalt";

    public IEnumerable<CameraCalibration> Read(CalibrationText text)
    {
        if (text.Tree.MapWith("intrinsics") is not YamlValue rig
            || rig.Require("intrinsics").Items is not [YamlValue camera, ..]
            || camera.Find("camera_type") is not YamlValue type)
        {
            return [];
        }

        YamlValue parameters = camera.Require("intrinsics");
        Lens Create(string model, params string[] keys) => Lenses.Create(model, parameters.NumbersOf(keys), parameters.Source);

        Lens lens = Lenses.Plain(type.Text()) switch
        {
            "pinhole" => new PinholeLens(),
            "pinholeradtan8" => Create("radtan", "k1", "k2", "p1", "p2", "k3", "k4", "k5", "k6"),
            "kb4" => Create("kb4", "k1", "k2", "k3", "k4"),
            "ds" => Create("ds", "xi", "alpha"),
            "eucm" => Create("eucm", "alpha", "beta"),
            "ucm" => Lenses.Create("eucm", [parameters.Require("alpha").Number(), 1], parameters.Source),
            "fov" => Create("fov", "w"),
            _ => throw Lenses.Unsupported(type.Text(), "ds, kb4, eucm, ucm or pinhole-radtan8", type.Source),
        };
        (int Width, int Height) size = rig.Find("resolution")?.Items is [YamlValue first, ..] ? Intrinsics.Size(first) : default;
        return [new(Intrinsics.FromList(parameters.NumbersOf("fx", "fy", "cx", "cy"), size, parameters.Source), lens)];
    }
}
