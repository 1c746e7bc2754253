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
        ["unified"] = new(new(752, 480, 366, 367, 372.2, 238.3), new UnifiedLens(1.45, new RadialTangentialLens(-0.34, 0.06, 0.001, 0))),
        ["extended unified"] = new(new(512, 512, 191, 191, 254.9, 256.9), new ExtendedUnifiedLens(0.63, 1.04)),
        ["polynomial"] = new(new(752, 480, 206, 206, 394.5, 241.8), new PolynomialLens(0, -0.45, 0.2, -0.16)),
        ["division that folds"] = new(new(640, 480, 400, 400, 320, 240), new PolynomialLens(0, 0.2, 0, 0)),
        ["thin prism"] = new(new(640, 480, 300, 300, 320, 240), new ThinPrismFisheyeLens(new(0.2, 0.1, 0, 0), 0.001, 0, 0.002, -0.001)),
        ["skewed"] = new(new(640, 420, 440, 440, 319.5, 209.5), new SkewedLens(new EquidistantLens(0, 0.04, -0.03, 0.006), -0.004, 0.002)),
    };

    public static TheoryData<string> Names => [.. ByName.Keys];
}
