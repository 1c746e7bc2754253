using System.Runtime.InteropServices;
using Sparrow.Geometry;
using Sparrow.Mapping;
using Sparrow.Numerics;

namespace Sparrow.Estimation.Placement;

/// <summary>Gives the map's unit a size: in metres from the filter or from the floor, or else the size that the previous map had.</summary>
internal sealed class ScaleEstimator(OdometerSettings choices, ScaleSettings settings, double guessedDepth, FloorFinder floors)
{
    private readonly ScaleHistory byFilter = new(settings.Span, settings.ScaleTolerance);
    private readonly ScaleHistory byHeight = new(settings.Span, settings.ScaleTolerance);

    /// <summary>In odom units, as last seen. They outlive the map, and so does <see cref="sceneDepth"/>.</summary>
    private readonly List<float> floorHeights = new(settings.RememberedFloors + 1);
    private double? sceneDepth;

    /// <summary>The sensor behind <see cref="byFilter"/>.</summary>
    private ScaleSource filterSource = ScaleSource.None;

    /// <summary>Whether a filter has been with this map from its beginning, and has yet to find its scale.</summary>
    private bool awaitsMetres;

    /// <summary>How many more keyframes may try to carry the scale into this map.</summary>
    private int carriesLeft;

    /// <summary>Guessed depths have no scale, and a map that has lived on them never regains it.</summary>
    private bool hasGuessedDepths;

    public MapScale Current { get; private set; } = new(1, ScaleSource.None);

    /// <summary>Whether <see cref="Current"/> replaces the scale of the whole map so far.</summary>
    public bool IsSettling { get; private set; }

    public OdometerSettings Choices { get; set; } = choices;

    /// <summary>The error of <see cref="Current"/> as a share, beside its drift, unless the filter has measured it.</summary>
    public double Error =>
        Current.IsCarried ? settings.CarriedScaleError : Current.Source == ScaleSource.Height ? settings.HeightScaleError : 0;

    private bool UsesHeight => Choices is { CameraHeight: > 0, ScaleSource: ScaleSource.Height or ScaleSource.Auto };

    /// <summary>Until the floor is found, a new map's scene is taken to be as deep as the last one's.</summary>
    public void BeginMap(in FusedMap? fused)
    {
        byFilter.Clear();
        byHeight.Clear();
        hasGuessedDepths = false;
        awaitsMetres = fused is { Source: not ScaleSource.None };
        carriesLeft = settings.KeyframesToFindFloor;
        Current = sceneDepth is { } depth
            ? new(depth, Current.Source, IsCarried: true)
            : new(awaitsMetres ? guessedDepth : 1, ScaleSource.None);
    }

    /// <summary>Measures the scale at a new keyframe.</summary>
    /// <param name="newest">The keyframe.</param>
    /// <param name="fused">What the filter knows, if there is one.</param>
    /// <param name="baseFromCamera">The mount, which says where down is.</param>
    public void Update(KeyframeReport newest, in FusedMap? fused, Pose baseFromCamera)
    {
        Vector3d travel = newest.PreviousFromCamera.Inverse().Translation;
        hasGuessedDepths |= newest.HasGuessedDepths;
        bool measures = travel.Length * newest.TypicalInverseDepth > settings.LeastParallax && !hasGuessedDepths;
        Found? byOthers = fused?.Scale;
        byFilter.Add(newest.Number, byOthers?.Value ?? 0, Math.Pow(byOthers?.Deviation ?? 0, -2));
        filterSource = fused is { Source: not ScaleSource.None and var source } ? source : filterSource;

        Floor? floor = measures && WantsFloor(newest.Number, isFused: byOthers is not null)
            ? floors.Find(newest.PointsInView, newest.Camera, baseFromCamera.Rotation.Inverse() * -Vector3d.Axis(2), travel)
            : null;
        byHeight.Add(newest.Number, Choices.CameraHeight / floor?.Height ?? 0, UsesHeight ? Math.Sqrt(floor?.Support ?? 0) : 0);

        // The first depths of a map are rough, so each of its first keyframes carries the scale over anew.
        MapScale? measured = Measured(newest.Number);
        IsSettling = carriesLeft > 0 || awaitsMetres;
        awaitsMetres &= byOthers is null && fused is not null && newest.Number < settings.Span;
        Current = measured ?? (carriesLeft > 0 ? CarriedByFloor(floor) : null) ?? Current;
        if (measured is not null || (measures && floorHeights.Count == 0))
        {
            carriesLeft = 0;
        }
        else if (measures && carriesLeft > 0)
        {
            carriesLeft--;
        }

        if (!hasGuessedDepths && carriesLeft == 0)
        {
            Remember(newest, floor);
        }
    }

    /// <summary>The scale at a keyframe from measurements before and after it, if there are any.</summary>
    public MapScale? Measured(int keyframe) =>
        byFilter.Around(keyframe) is { } fused ? new(fused, filterSource)
        : byHeight.Around(keyframe) is { } height ? new(height, ScaleSource.Height)
        : null;

    private bool WantsFloor(int keyframe, bool isFused) =>
        carriesLeft > 0 || keyframe % settings.KeyframesPerIdleFloor == 0 || (UsesHeight && !isFused);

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
        bool isPlausible = Math.Abs(Math.Log(factor / Current.Factor)) < Math.Log(settings.LargestCarriedChange);
        return isPlausible ? Current with { Factor = factor } : null;
    }

    private void Remember(KeyframeReport newest, Floor? floor)
    {
        sceneDepth = Current.Factor / newest.TypicalInverseDepth;
        if (floor is { } found)
        {
            floorHeights.Add((float)(Current.Factor * found.Height));
            floorHeights.RemoveRange(0, Math.Max(floorHeights.Count - settings.RememberedFloors, 0));
        }
    }
}
