using Sparrow.Frames;
using Sparrow.Geometry;
using Sparrow.Numerics;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow.Robot;

/// <summary>
/// Gives the map's unit a size: in metres from the wheels or from the floor, or else the size that the previous map had.
/// The window never sees it, so a slipping wheel cannot bend the map.
/// </summary>
internal sealed class ScaleEstimator(OdometerSettings settings, SlidingWindow window)
{
    /// <summary>Without metres the floor only serves to carry the scale over, so it is looked for less often.</summary>
    private const int KeyframesPerIdleFloor = 4, KeyframesToFindFloor = 6;

    /// <summary>Below this motion between keyframes, as a share of the scene's depth, they measure nothing.</summary>
    private const double LeastParallax = 0.003;

    /// <summary>In metres; and how much a turn on the spot counts beside driving.</summary>
    private const double LeastWheelTravel = 0.001, LeverArmWeight = 0.02;

    private readonly ScaleHistory byWheels = new(tolerance: 0.05), byHeight = new(tolerance: 0.08);
    private readonly FloorFinder floors = new(window.MaxPoints);

    /// <summary>In odom units, as last seen. They outlive the map.</summary>
    private double? sceneDepth;
    private readonly List<float> floorHeights = new(16);

    /// <summary>How many more keyframes may try to carry the scale into this map.</summary>
    private int carriesLeft;

    /// <summary>False once the map has lived on guessed depths, which have no scale.</summary>
    private bool isSound;

    public MapScale Current { get; private set; } = new(1, ScaleSource.None);

    /// <summary>Whether <see cref="Current"/> replaces the scale of the whole map so far.</summary>
    public bool IsSettling { get; private set; }

    private bool UsesHeight => settings is { CameraHeight: > 0, ScaleSource: ScaleSource.Height or ScaleSource.Auto };

    public void ContinueFrom(ScaleEstimator earlier)
    {
        (Current, sceneDepth) = (earlier.Current, earlier.sceneDepth);
        floorHeights.AddRange(earlier.floorHeights);
    }

    public void BeginMap()
    {
        byWheels.Clear();
        byHeight.Clear();
        isSound = true;
        carriesLeft = KeyframesToFindFloor;
        Current = sceneDepth is { } depth ? new(depth, Current.Source, IsCarried: true) : new(1, ScaleSource.None);
    }

    /// <summary>Measures the scale between the newest two keyframes, once they have been optimised.</summary>
    public void Update(TrackingReference newest, Pose baseFromCamera, bool isVerified)
    {
        Keyframe previous = window[window.Count - 2];
        Vector3d travel = (window.Newest.State.CameraFromWorld * previous.State.WorldFromCamera).Translation;
        int number = window.Newest.Number;
        isSound &= !newest.IsMostlyGuessed;
        bool measures = travel.Length * newest.TypicalInverseDepth > LeastParallax && isSound;
        Pose motion = window.Newest.Frame.Moment.WheelMotionSince(previous.Frame.Moment) ?? Pose.Identity;

        // In a turn on the spot the camera moves by its lever arm, and the wheels know their turning least.
        bool drove = (baseFromCamera * motion * baseFromCamera.Inverse()).Translation.Length > 0.5 * motion.Translation.Length;
        double weight = measures && motion.Translation.Length > LeastWheelTravel ? travel.Length * newest.TypicalInverseDepth : 0;
        byWheels.Add(number, motion.Translation.Length / travel.Length, drove ? weight : LeverArmWeight * weight);

        bool wantsFloor = carriesLeft > 0 || number % KeyframesPerIdleFloor == 0 || (UsesHeight && Current.Source != ScaleSource.Wheels);
        Floor? floor = measures && wantsFloor
            ? floors.Find(newest.Points, newest.Camera, baseFromCamera.Rotation.Inverse() * new Vector3d(0, 0, -1), travel)
            : null;
        byHeight.Add(number, settings.CameraHeight / floor?.Height ?? 0, UsesHeight ? Math.Sqrt(floor?.Support ?? 0) : 0);

        // The first depths of a map are rough, so each of its first keyframes carries the scale over anew.
        MapScale? measured = Measured(number);
        Current = measured ?? (carriesLeft > 0 ? Carried(floor) : null) ?? Current;
        IsSettling = carriesLeft > 0;
        carriesLeft = measured is not null || (measures && floorHeights.Count == 0) ? 0 : Math.Max(carriesLeft - (measures ? 1 : 0), 0);
        if (isVerified && isSound && carriesLeft == 0)
        {
            Remember(newest, floor);
        }
    }

    /// <summary>The scale at a keyframe from measurements before and after it, if there are any.</summary>
    public MapScale? Measured(int keyframe) =>
        byWheels.Around(keyframe) is { } wheels ? new(wheels, ScaleSource.Wheels)
        : byHeight.Around(keyframe) is { } height ? new(height, ScaleSource.Height)
        : null;

    /// <summary>A robot stays at its height over the floor. Until that is found, the scene is taken to be as deep as before.</summary>
    private MapScale? Carried(Floor? floor)
    {
        if (floor is not { } found || floorHeights.Count == 0)
        {
            return null;
        }

        double factor = Statistics.Median([.. floorHeights]) / found.Height;
        return factor > Current.Factor / 5 && factor < 5 * Current.Factor ? Current with { Factor = factor } : null;
    }

    private void Remember(TrackingReference newest, Floor? floor)
    {
        sceneDepth = Current.Factor / newest.TypicalInverseDepth;
        if (floor is { } found)
        {
            floorHeights.Add((float)(Current.Factor * found.Height));
            floorHeights.RemoveRange(0, Math.Max(floorHeights.Count - 5, 0));
        }
    }
}
