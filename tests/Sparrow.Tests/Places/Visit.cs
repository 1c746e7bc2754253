using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Places.Graph;

namespace Sparrow.Tests.Places;

/// <summary>A robot that drives among landmarks with a drifting odometry, and hands its views to a builder or a localiser.</summary>
internal sealed class Visit(Landmarks world, IViewConsumer consumer, Pose start)
{
    private const double StepLength = 0.4;

    private readonly Random random = new(7);
    private Pose odomFromBase = Pose.Identity;
    private Stretch stretch;
    private bool isLinked;
    private bool wasBlind;
    private View last = new();

    public Landmarks World { get; set; } = world;

    public Pose WorldFromBase { get; private set; } = start;

    /// <summary>In radians a step: how the odometry veers.</summary>
    public double Veer { get; init; } = 0.001;

    /// <summary>The error that it reports for a step, as a change of view.</summary>
    public double StepError { get; init; } = 0.005;

    /// <summary>The odometry's units in a metre, if it has no metres.</summary>
    public double? Unit { get; set; }

    /// <summary>The factor by which that unit changes at each step.</summary>
    public double UnitDrift { get; init; } = 1;

    public Hint? Hint { get; set; }

    /// <summary>For each view, the camera's true pose, where the odometry put it, and where it was said to be in the map.</summary>
    public List<(Pose Truth, Pose Odom, Pose? Located)> Views { get; } = [];

    public static Pose At(double x, double y = 0, double heading = 0) => new(Rotation.Exp(new(0, 0, heading)), new(x, y, 0));

    private static Pose BaseFromCamera => Pose.BodyFromOptical with { Translation = new(0, 0, 1) };

    public Visit Drive(double metres, double turnPerMetre = 0)
    {
        for (int step = 0; step < Math.Round(metres / StepLength); step++)
        {
            Step(Pose.Exp(new(new(StepLength, 0, 0), new(0, 0, StepLength * turnPerMetre))));
        }

        return this;
    }

    public Visit Stand(int views, bool isCovered = false)
    {
        Landmarks around = World;
        World = isCovered ? new([]) : around;
        for (int view = 0; view < views; view++)
        {
            wasBlind = isCovered;
            Step(Pose.Identity);
        }

        World = around;
        return this;
    }

    public Visit Circle(double laps) => Drive(laps * Math.Tau * 4, 0.25);

    /// <summary>The robot is put elsewhere while its camera is covered, and its odometry takes it to have stood still.</summary>
    public Visit CarryTo(Pose place)
    {
        WorldFromBase = place;
        wasBlind = true;
        return this;
    }

    /// <summary>The same with an odometry that knows that it was lost.</summary>
    public Visit LoseAndResumeAt(Pose place)
    {
        WorldFromBase = place;
        stretch = new(stretch.Number + 1, last.Stamp);
        isLinked = false;
        return this;
    }

    public Visit Finish()
    {
        consumer.Finish(last);
        return this;
    }

    /// <summary>For each view, how far from the truth it was said to be as it came, in a map that was begun at this pose.</summary>
    public double?[] OnlineErrors(Pose worldFromMap) =>
        [.. Views.Select(view => (worldFromMap * view.Located?.Translation - view.Truth.Translation)?.Length)];

    /// <summary>The same by all that is known now.</summary>
    public double?[] FinalErrors(Pose worldFromMap) =>
        [.. Views.Zip(
            consumer.Trail, (view, anchor) => (worldFromMap * anchor.MapFromCamera?.Translation - view.Truth.Translation)?.Length)];

    private void Step(Pose motion)
    {
        Unit *= UnitDrift;
        double unit = Unit ?? 1;
        Pose mount = BaseFromCamera.Scaled(unit);
        bool isFirst = Views.Count == 0;
        WorldFromBase *= isFirst ? Pose.Identity : motion;
        odomFromBase *= isFirst ? Pose.Identity : motion.Scaled(unit) * At(0, 0, Veer);
        Pose truth = WorldFromBase * BaseFromCamera;
        Pose odomFromCamera = odomFromBase * (Unit is null ? mount : Pose.BodyFromOptical);
        Step step = new(
            last.OdomFromCamera.Inverse() * odomFromCamera,
            Covariances.Isotropic(2 * unit * StepError, StepError),
            ScaleVariance: Unit is null ? 1e-8 : 4e-4,
            wasBlind);
        last = new()
        {
            Stamp = last.Stamp + 400_000_000,
            Step = isLinked ? step : null,
            Stretch = stretch,
            OdomFromCamera = odomFromCamera,
            BaseFromCamera = mount,
            IsMetric = Unit is null,
            Camera = Landmarks.Camera,
            Grey = Landmarks.Texture,
            Points = [SavedMap.Moved(new(0, 0, 2, 100), new(odomFromCamera))],
        };
        UncertainPose? located = consumer.Add(last, World.SeenFrom(truth, unit, random), Hint);
        Views.Add((truth, odomFromCamera, located?.Mean.Pose));
        Hint = null;
        isLinked = true;
        wasBlind = false;
    }
}
