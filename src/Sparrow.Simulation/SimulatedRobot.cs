using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Simulation;

/// <summary>What the robot measured at one time, and the truth.</summary>
/// <param name="Stamp">Nanoseconds.</param>
/// <param name="Image">The frame, in memory of its own.</param>
/// <param name="Exposure">Its exposure in milliseconds.</param>
/// <param name="WheelOdomFromBase">The base's pose by the wheels, which start at the identity.</param>
/// <param name="WorldFromBase">The base's true pose.</param>
/// <param name="WorldFromCamera">The optical frame's true pose.</param>
internal sealed record SimulatedFrame(
    long Stamp, GreyImage Image, double Exposure, Pose WheelOdomFromBase, Pose WorldFromBase, Pose WorldFromCamera);

/// <summary>Plays a <see cref="Scenario"/>. The same calls give the same bytes.</summary>
internal sealed class SimulatedRobot(Scenario scenario)
{
    /// <summary>In frames: keeps the last one when rounding leaves the duration just short of it.</summary>
    private const double RoundingSlack = 1e-6;

    private readonly RayCaster caster = new(scenario.Calibration, scenario.Room);
    private readonly Sensor sensor = new(scenario.Calibration, scenario.Noise, scenario.Seed);
    private Pose wheelOdomFromBase = Pose.Identity;
    private double now;

    /// <summary>The true depth along the optical axis at each sensor pixel of the last frame, row by row.</summary>
    public ReadOnlySpan<float> Depth => caster.Depth;

    public int FrameCount => (int)(scenario.Path.Duration * scenario.Rate + RoundingSlack) + 1;

    /// <summary>Every frame of the scenario, each rendered when it is asked for.</summary>
    public IEnumerable<SimulatedFrame> Record()
    {
        // Not a Select, which Skip and Last would jump through: exposure and wheels depend on every frame before.
        for (int frame = 0; frame < FrameCount; frame++)
        {
            yield return Capture(frame / scenario.Rate);
        }
    }

    /// <summary>Moves on to a time in seconds, and takes a frame.</summary>
    public SimulatedFrame Capture(double seconds)
    {
        wheelOdomFromBase *= scenario.Wheels.Measure(scenario.Path, now, seconds);
        now = seconds;
        Pose worldFromBase = scenario.Path.WorldFromBase(seconds);
        Pose worldFromCamera = worldFromBase * scenario.BaseFromCamera;
        caster.Render(worldFromCamera, seconds);
        double exposure = scenario.Exposure?.Invoke(seconds) ?? sensor.AutoExposure;
        byte[] pixels = sensor.Expose(caster.Radiance, scenario.Covered(seconds) ? 0 : scenario.Light(seconds), exposure);
        var image = new GreyImage(scenario.Calibration.Sensor.Width, scenario.Calibration.Sensor.Height, pixels);
        return new(scenario.StampAt(seconds), image, exposure, wheelOdomFromBase, worldFromBase, worldFromCamera);
    }
}
