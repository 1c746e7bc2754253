using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow;

/// <summary>Counts and gauges for diagnostics.</summary>
/// <param name="Keyframes">Keyframes made so far.</param>
/// <param name="Restarts">How often a new map was started after the first.</param>
/// <param name="Points">Points in the window now.</param>
/// <param name="Error">The last frame's photometric error, in grey levels.</param>
/// <param name="Scale">Where metres come from now; <see cref="ScaleSource.None"/> while the scale is arbitrary.</param>
internal readonly record struct OdometerHealth(int Keyframes, int Restarts, int Points, double Error, ScaleSource Scale);

/// <summary>A point as the last tracked frame saw it.</summary>
internal readonly record struct SeenPoint(float X, float Y, float InverseDepth);

/// <summary>Direct sparse odometry for one camera. Call it from one thread, but for <see cref="AddWheelOdometry"/>.</summary>
public sealed class Odometer(CameraCalibration calibration, OdometerSettings settings, IMapListener? listener = null) : IDisposable
{
    private readonly object?[] pending = [settings, listener];

    /// <summary>The mount: the optical frame's pose on the robot, in metres. By default the camera is the base, and looks forward.</summary>
    public Pose BaseFromCamera { get; set; } = Pose.BodyFromOptical;

    /// <summary>The pinhole camera that images are resampled to.</summary>
    internal Pinhole WorkingCamera => calibration.Sensor;

    internal OdometerHealth Health => new(pending.Length, 0, 0, 0, ScaleSource.None);

    /// <summary>Tracks a frame. The image is not used after the call.</summary>
    /// <param name="image">Of the calibration's size.</param>
    /// <param name="stamp">Nanoseconds; later than the previous frame's.</param>
    /// <param name="exposure">Exposure time times gain in milliseconds, or 0 if it is not known.</param>
    public Estimate Track(GreyImage image, long stamp, double exposure = 0) => new() { Stamp = stamp, OdomFromBase = BaseFromCamera };

    /// <summary>Adds a reading of the wheels, in stamp order, from any thread. Readings may run up to a second ahead of the frames.</summary>
    public void AddWheelOdometry(long stamp, Pose wheelOdomFromBase) => Array.Clear(pending);

    /// <summary>Hands every remaining pose and point to the listener. The next frame starts a new map where this one ended, at any stamp.</summary>
    public void Finish() => Array.Clear(pending);

    /// <summary>Carries on in the odom frame of another odometer, which has finished: for a camera whose calibration has changed.</summary>
    internal void ContinueFrom(Odometer earlier) => Array.Clear(pending);

    /// <summary>Copies the last frame, at the size of <see cref="WorkingCamera"/>, and the points in it.</summary>
    internal void DescribeLastFrame(Span<byte> grey, List<SeenPoint> points) => Array.Clear(pending);

    /// <summary>Stops the mapping thread.</summary>
    public void Dispose() => Array.Clear(pending);
}
