using System.Runtime.InteropServices;
using Sparrow.Diagnostics;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Numerics;
using Sparrow.Sensors;
using Sparrow.Window;

namespace Sparrow.Fusion;

/// <summary>Gives the map's unit a size: in metres from the wheels or from the floor, or else the size that the previous map had.</summary>
internal sealed class ScaleEstimator(OdometerSettings settings, FaultLog faults)
{
    private static readonly ScaleSettings Settings = ScaleSettings.Default;

    private readonly ScaleHistory byWheels = new(Settings.WheelTolerance);
    private readonly ScaleHistory byHeight = new(Settings.HeightTolerance);
    private readonly FloorFinder floors = new(SlidingWindow.MaxPointsFor(settings), faults);

    /// <summary>In odom units, as last seen. They outlive the map, and so does <see cref="sceneDepth"/>.</summary>
    private readonly List<float> floorHeights = new(Settings.RememberedFloors + 1);
    private double? sceneDepth;
    private FrameHeader previous;

    /// <summary>How many more keyframes may try to carry the scale into this map.</summary>
    private int carriesLeft;

    /// <summary>Guessed depths have no scale, and a map that has lived on them never regains it.</summary>
    private bool hasGuessedDepths;

    public MapScale Current { get; private set; } = new(1, ScaleSource.None);

    /// <summary>Whether <see cref="Current"/> replaces the scale of the whole map so far.</summary>
    public bool IsSettling { get; private set; }

    public OdometerSettings Choices { get; set; } = settings;

    private bool UsesHeight => Choices is { CameraHeight: > 0, ScaleSource: ScaleSource.Height or ScaleSource.Auto };

    /// <summary>Until the floor is found, a new map's scene is taken to be as deep as the last one's.</summary>
    public void BeginMap(KeyframeReport first)
    {
        byWheels.Clear();
        byHeight.Clear();
        previous = first.Header;
        hasGuessedDepths = false;
        carriesLeft = Settings.KeyframesToFindFloor;
        IsSettling = true;
        Current = sceneDepth is { } depth ? new(depth, Current.Source, IsCarried: true) : new(1, ScaleSource.None);
    }

    /// <summary>Measures the scale between a keyframe and the one before.</summary>
    /// <param name="newest">The keyframe.</param>
    /// <param name="travel">Where the one before lies from it, in the map's unit.</param>
    /// <param name="baseFromCamera">The mount, which says where down is.</param>
    public void Update(KeyframeReport newest, Vector3d travel, Pose baseFromCamera)
    {
        hasGuessedDepths |= newest.HasGuessedDepths;
        bool measures = travel.Length * newest.TypicalInverseDepth > Settings.LeastParallax && !hasGuessedDepths;
        MeasureByWheels(newest, travel, baseFromCamera, measures);
        Floor? floor = measures && WantsFloor(newest.Number)
            ? floors.Find(newest.PointsInView, newest.Camera, baseFromCamera.Rotation.Inverse() * -Vector3d.Axis(2), travel)
            : null;
        byHeight.Add(newest.Number, Choices.CameraHeight / floor?.Height ?? 0, UsesHeight ? Math.Sqrt(floor?.Support ?? 0) : 0);

        // The first depths of a map are rough, so each of its first keyframes carries the scale over anew.
        MapScale? measured = Measured(newest.Number);
        IsSettling = carriesLeft > 0;
        Current = measured ?? (IsSettling ? CarriedByFloor(floor) : null) ?? Current;
        if (measured is not null || (measures && floorHeights.Count == 0))
        {
            carriesLeft = 0;
        }
        else if (measures && IsSettling)
        {
            carriesLeft--;
        }

        if (!hasGuessedDepths && carriesLeft == 0)
        {
            Remember(newest, floor);
        }

        previous = newest.Header;
    }

    /// <summary>The scale at a keyframe from measurements before and after it, if there are any.</summary>
    public MapScale? Measured(int keyframe) =>
        byWheels.Around(keyframe) is { } wheels ? new(wheels, ScaleSource.Wheels)
        : byHeight.Around(keyframe) is { } height ? new(height, ScaleSource.Height)
        : null;

    private void MeasureByWheels(KeyframeReport newest, Vector3d travel, Pose baseFromCamera, bool measures)
    {
        Pose motion = newest.Header.PredictionSince(previous)?.EarlierFromLater ?? Pose.Identity;
        double metres = motion.Translation.Length;
        bool drove = (baseFromCamera * motion * baseFromCamera.Inverse()).Translation.Length > metres / 2;
        double weight = measures && metres > Settings.LeastWheelTravel ? travel.Length * newest.TypicalInverseDepth : 0;
        byWheels.Add(newest.Number, metres / travel.Length, drove ? weight : Settings.LeverArmWeight * weight);
    }

    private bool WantsFloor(int keyframe) =>
        carriesLeft > 0 || keyframe % Settings.KeyframesPerIdleFloor == 0 || (UsesHeight && Current.Source != ScaleSource.Wheels);

    /// <summary>A robot stays at its height over the floor.</summary>
    private MapScale? CarriedByFloor(Floor? floor)
    {
        if (floor is not { } found || floorHeights.Count == 0)
        {
            return null;
        }

        Span<float> heights = stackalloc float[floorHeights.Count];
        CollectionsMarshal.AsSpan(floorHeights).CopyTo(heights);
        double factor = Statistics.Median(heights) / found.Height;
        bool isPlausible = Math.Abs(Math.Log(factor / Current.Factor)) < Math.Log(Settings.LargestCarriedChange);
        return isPlausible ? Current with { Factor = factor } : null;
    }

    private void Remember(KeyframeReport newest, Floor? floor)
    {
        sceneDepth = Current.Factor / newest.TypicalInverseDepth;
        if (floor is { } found)
        {
            floorHeights.Add((float)(Current.Factor * found.Height));
            floorHeights.RemoveRange(0, Math.Max(floorHeights.Count - Settings.RememberedFloors, 0));
        }
    }
}
