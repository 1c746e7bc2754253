using Sparrow.Cameras;

namespace Sparrow.Tests.Cameras;

/// <summary>Real cameras with every lens model, and awkward ones.</summary>
internal static class SampleCameras
{
    public static IReadOnlyDictionary<string, CameraCalibration> ByName { get; } = new Dictionary<string, CameraCalibration>
    {
        ["pinhole"] = new(new(1241, 376, 718.9, 718.9, 607.2, 185.2), new PinholeLens()),
        ["barrel"] = new(new(752, 480, 458.7, 457.3, 367.2, 248.4), new RadialTangentialLens(-0.2834, 0.074, 0.0002, 0.00002)),
        ["pincushion"] = new(new(640, 480, 595.25, 595.24, 330.81, 243.99), new RadialTangentialLens(0.0827, -0.0182, 0.0014, 0.0182)),
        ["folding"] = new(new(640, 480, 400, 400, 320, 240), new RadialTangentialLens(-0.3, 0, 0, 0)),
        ["rational"] = new(
            new(640, 480, 369.3, 367.2, 320.7, 203.6), new RadialTangentialLens(
                0.1895, -0.0182, -0.0006, 0.0001, -0.0002, 0.5436, -0.0279)),
        ["off centre"] = new(new(320, 240, 600, 600, -40, 300), new RadialTangentialLens(-0.2, 0.05, 0, 0)),
        ["fov"] = new(new(1280, 1024, 446.9, 446.9, 630.7, 510.5), new FovLens(0.9333)),
        ["fisheye over 180"] = new(new(512, 512, 150, 150, 254.9, 256.9), new EquidistantLens(0.0035, 0.0007, -0.0021, 0.0002)),
        ["equidistant"] = new(new(848, 800, 282, 280.7, 416, 396.7), new EquidistantLens(-0.0033, 0.0541, -0.0516, 0.0107)),
        ["double sphere"] = new(new(512, 512, 158.3, 158.3, 254.9, 256.9), new DoubleSphereLens(-0.172, 0.593)),
    };

    public static TheoryData<string> Names => [.. ByName.Keys];
}
