using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Simulation;

/// <summary>What the robot measured at one time, and the truth.</summary>
/// <param name="Stamp">Nanoseconds, as the camera gives it: late by its delay. All else is of the time the image was taken.</param>
/// <param name="Image">The frame, in memory of its own.</param>
/// <param name="Exposure">Its exposure in milliseconds.</param>
/// <param name="WheelOdomFromBase">The base's pose by the wheels, which start at the identity.</param>
/// <param name="WorldFromBase">The base's true pose.</param>
/// <param name="WorldFromCamera">The optical frame's true pose.</param>
internal sealed record SimulatedFrame(
    long Stamp, GreyImage Image, double Exposure, Pose WheelOdomFromBase, Pose WorldFromBase, Pose WorldFromCamera)
{
    /// <summary>When the image was taken, on the clock of the wheels and the IMU.</summary>
    public long TrueStamp { get; init; } = Stamp;
}

/// <summary>Plays a <see cref="Scenario"/>. The same calls give the same bytes.</summary>
internal sealed class SimulatedRobot(Scenario scenario)
{
    /// <summary>In periods: keeps the last reading when rounding leaves the duration just short of it.</summary>
    private const double RoundingSlack = 1e-6;

    private readonly RayCaster caster = new(scenario.Calibration, scenario.Room, scenario.Readout);
    private readonly Sensor sensor = new(scenario.Calibration, scenario.Noise, scenario.Seed);
    private Pose wheelOdomFromBase = Pose.Identity;
    private double now;

    /// <summary>The true depth along the optical axis at each sensor pixel of the last frame, row by row.</summary>
    public ReadOnlySpan<float> Depth => caster.Depth;

    public int FrameCount => CountAt(scenario.Rate);

    /// <summary>Every frame of the scenario, each rendered when it is asked for.</summary>
    public IEnumerable<SimulatedFrame> Record()
    {
        // Not a Select, which Skip and Last would jump through: exposure and wheels depend on every frame before.
        for (int frame = 0; frame < FrameCount; frame++)
        {
            yield return Capture(frame / scenario.Rate);
        }
    }

    /// <summary>Every reading of the IMU, at its own rate; none if there is no IMU. It renders nothing.</summary>
    public IEnumerable<SimulatedImuReading> RecordImu()
    {
        if (scenario.Imu is not Imu imu)
        {
            yield break;
        }

        Random random = new(scenario.Seed);
        for (int reading = 0; reading < CountAt(imu.Rate); reading++)
        {
            double seconds = reading / imu.Rate;
            yield return imu.Read(scenario.Path, seconds, scenario.StampAt(seconds), random);
        }
    }

    /// <summary>Every reading of the wheels, at their own rate. It renders nothing.</summary>
    public IEnumerable<SimulatedWheelReading> RecordWheels()
    {
        Pose odomFromBase = Pose.Identity;
        double previous = 0;
        for (int reading = 0; reading < CountAt(scenario.Wheels.Rate); reading++)
        {
            double seconds = reading / scenario.Wheels.Rate;
            odomFromBase *= scenario.Wheels.Measure(scenario.Path, previous, seconds);
            previous = seconds;
            yield return new(scenario.StampAt(seconds), odomFromBase);
        }
    }

    /// <summary>Moves on to a time in seconds, and takes a frame.</summary>
    public SimulatedFrame Capture(double seconds)
    {
        wheelOdomFromBase *= scenario.Wheels.Measure(scenario.Path, now, seconds);
        now = seconds;
        Pose worldFromBase = scenario.Path.WorldFromBase(seconds);
        Pose worldFromCamera = worldFromBase * scenario.TrueBaseFromCamera;
        caster.Render(time => scenario.Path.WorldFromBase(time) * scenario.TrueBaseFromCamera, seconds);
        double exposure = scenario.Exposure?.Invoke(seconds) ?? sensor.AutoExposure;
        byte[] pixels = Expose(seconds, exposure);
        var image = new GreyImage(scenario.Calibration.Sensor.Width, scenario.Calibration.Sensor.Height, pixels);
        long stamp = scenario.StampAt(seconds + scenario.CameraDelay);
        return new(stamp, image, exposure, wheelOdomFromBase, worldFromBase, worldFromCamera) { TrueStamp = scenario.StampAt(seconds) };
    }

    private int CountAt(double rate) => (int)(scenario.Path.Duration * rate + RoundingSlack) + 1;

    private byte[] Expose(double seconds, double exposure)
    {
        bool isCovered = scenario.Covered(seconds);
        double light = isCovered ? 0 : scenario.Light(seconds);
        if (isCovered || scenario.Blemishes.Count == 0)
        {
            return sensor.Expose(caster.Radiance, light, exposure);
        }

        // The room's light is applied first, since a projector's dots shine without it.
        float[] lit = Array.ConvertAll(caster.Radiance, radiance => (float)(light * radiance));
        foreach (Blemish blemish in scenario.Blemishes)
        {
            blemish.Apply(lit, scenario.Calibration.Sensor);
        }

        return sensor.Expose(lit, light: 1, exposure);
    }
}
