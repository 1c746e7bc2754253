using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Robot;

/// <summary>
/// Gives the map's unit a size: in metres from the wheels or from the floor, or else the size that the previous map had.
/// The window never sees it, so a slipping wheel cannot bend the map.
/// </summary>
internal sealed class ScaleEstimator(OdometerSettings settings, SlidingWindow window)
{
    /// <summary>Without metres the floor only serves to carry the scale over a restart, so it is looked for less often.</summary>
    private const int KeyframesPerIdleFloor = 8;

    private readonly ScaleHistory byWheels = new(tolerance: 0.05), byHeight = new(tolerance: 0.08);
    private readonly FloorFinder floors = new(window.MaxPoints);

    /// <summary>In odom units, as last seen. They outlive the map.</summary>
    private double? sceneDepth, floorHeight;

    public MapScale Current { get; private set; } = new(1, ScaleSource.None);

    private bool UsesHeight => settings is { CameraHeight: > 0, ScaleSource: ScaleSource.Height or ScaleSource.Auto };

    public void ContinueFrom(ScaleEstimator earlier) => (Current, sceneDepth, floorHeight) = (earlier.Current, earlier.sceneDepth, earlier.floorHeight);

    public void BeginMap()
    {
        byWheels.Clear();
        byHeight.Clear();
    }

    /// <summary>Measures the scale between the newest two keyframes, once they have been optimised.</summary>
    public void Update(TrackingReference newest, Pose baseFromCamera, bool isVerified)
    {
        Keyframe previous = window[window.Count - 2];
        Pose newestFromPrevious = window.Newest.State.CameraFromWorld * previous.State.WorldFromCamera;
        int number = window.Newest.Number;
        double parallax = newestFromPrevious.Translation.Length * newest.TypicalInverseDepth, trust = 1 - newest.GuessedShare;
        if (window.Newest.Frame.Moment.WheelMotionSince(previous.Frame.Moment) is { } motion)
        {
            // In a turn on the spot the camera moves by its lever arm, and the wheels know their turning least.
            double driven = Math.Min((baseFromCamera * motion * baseFromCamera.Inverse()).Translation.Length / motion.Translation.Length, 1);
            byWheels.Add(number, motion.Translation.Length / newestFromPrevious.Translation.Length, driven > 0.5 && parallax > 0.003 ? trust * parallax : 0);
        }

        bool needsFloor = UsesHeight && byWheels.Around(number) is null;
        Floor? floor = null;
        if ((needsFloor || number % KeyframesPerIdleFloor == 1) && parallax > 0.003 && trust > 0.9)
        {
            floor = floors.Find(newest.Points, newest.Camera, baseFromCamera.Rotation.Inverse() * new Vector3d(0, 0, -1), newestFromPrevious.Translation);
        }

        if (UsesHeight && floor is { } found)
        {
            byHeight.Add(number, settings.CameraHeight / found.Height, Math.Sqrt(found.Support));
        }

        Current = Measured(number) ?? (number == 1 ? Carried(newest, floor) : Current);
        if (isVerified)
        {
            (sceneDepth, floorHeight) = (Current.Factor / newest.TypicalInverseDepth, Current.Factor * floor?.Height ?? floorHeight);
        }
    }

    /// <summary>The scale at a keyframe from measurements before and after it, if there are any.</summary>
    public MapScale? Measured(int keyframe) =>
        byWheels.Around(keyframe) is { } wheels ? new(wheels, ScaleSource.Wheels)
        : byHeight.Around(keyframe) is { } height ? new(height, ScaleSource.Height)
        : null;

    /// <summary>A robot stays at its height over the floor. Where there is no floor, the scene is taken to be as deep as before.</summary>
    private MapScale Carried(TrackingReference newest, Floor? floor)
    {
        double byDepth = sceneDepth * newest.TypicalInverseDepth ?? 1;
        return Current with { Factor = floorHeight / floor?.Height is { } byFloor && byFloor > byDepth / 4 && byFloor < 4 * byDepth ? byFloor : byDepth };
    }
}
