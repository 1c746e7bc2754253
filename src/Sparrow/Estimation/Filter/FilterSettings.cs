namespace Sparrow.Estimation.Filter;

/// <summary>
/// The filter's priors and noises, in metres, radians and seconds. An error is a standard deviation. A walk is the deviation that a
/// random walk reaches in one unit of what it grows with.
/// </summary>
internal sealed record FilterSettings
{
    /// <summary>An honest installer's error in a sensor's rotation on the base: two degrees.</summary>
    public double MountError { get; init; } = 0.035;

    /// <summary>How far the point that the wheels report on may lie from where the mount says.</summary>
    public double WheelOffsetError { get; init; } = 0.01;

    /// <summary>The same when no mount was given: half a small robot.</summary>
    public double UnmountedOffsetError { get; init; } = 0.3;

    /// <summary>A driver that stamps a reading when it arrives is late by about a frame.</summary>
    public double DelayError { get; init; } = 0.05;

    /// <summary>The camera's delay walks by this in a second: it follows the exposure time and the computer's load.</summary>
    public double DelayWalk { get; init; } = 1e-3;

    /// <summary>A share: the error of a tyre's radius.</summary>
    public double WheelDistanceError { get; init; } = 0.015;

    /// <summary>A share of the turn: the track's effective width is poorly known.</summary>
    public double WheelTurnError { get; init; } = 0.05;

    /// <summary>In radians a metre: unequal tyres.</summary>
    public double WheelVeerError { get; init; } = 0.01;

    /// <summary>Those three and the camera's mount walk by this share of their priors in a metre, as floors and loads change.</summary>
    public double CalibrationWalk { get; init; } = 0.004;

    /// <summary>In a metre: ordinary slip, in metres along each axis and in radians of heading.</summary>
    public double SlipWalk { get; init; } = 0.003;

    /// <summary>In metres and radians: how far a base moves on its tyres and gears without the encoders noticing.</summary>
    public double WheelPlay { get; init; } = 3e-4;

    /// <summary>In a radian or a metre: the heading that slip loses in a turn, and the roll and pitch that a floor adds.</summary>
    public double TurnWalk { get; init; } = 0.01;

    /// <summary>In radians for a change of one metre a second: how far a soft robot nods when it brakes.</summary>
    public double Nodding { get; init; } = 0.1;

    /// <summary>How much a building's floor tilts a robot: a fifth of a degree, anew in each metre.</summary>
    public double FloorTilt { get; init; } = 0.0035;

    /// <summary>In metres a second. Anything faster is on a road, which need not be level.</summary>
    public double FastestIndoors { get; init; } = 2.5;

    /// <summary>In metres and radians a second: more than encoders read by their noise.</summary>
    public double FastestAtRest { get; init; } = 0.05;

    /// <summary>An uncalibrated MEMS gyroscope.</summary>
    public InertialNoise Gyroscope { get; init; } = new(Bias: 0.05, BiasWalk: 5e-5, LeastDensity: 1.5e-4);

    /// <summary>An uncalibrated MEMS accelerometer.</summary>
    public InertialNoise Accelerometer { get; init; } = new(Bias: 0.15, BiasWalk: 1e-3, LeastDensity: 2e-3);

    /// <summary>A share: the gyroscope's error of scale.</summary>
    public double GyroscopeScaleError { get; init; } = 0.007;

    /// <summary>In root seconds: turns a rate or an acceleration into more noise, for the IMU's skew and nonlinearity.</summary>
    public double ImuDistortion { get; init; } = 0.002;

    /// <summary>The first tilt is the accelerometer's, which an acceleration of 1.5 m/s² puts off by this much.</summary>
    public double FirstTiltError { get; init; } = 0.15;

    /// <summary>
    /// An error that says nothing: of a velocity in metres and radians a second, and of a scale in multiples of its guess.
    /// </summary>
    public double Unknown { get; init; } = 10;

    /// <summary>In a second: how a robot's velocity changes. With a greater error of velocity, an IMU alone gives no pose.</summary>
    public double VelocityWalk { get; init; } = 0.5;

    /// <summary>In metres: the depth of a scene whose scale is not known yet.</summary>
    public double GuessedSceneDepth { get; init; } = 3;

    /// <summary>The scale counts as known once its error is under this share.</summary>
    public double KnownScaleError { get; init; } = 0.08;

    /// <summary>In metres. A map that the other sensors make shallower is of something that moves past a robot at rest.</summary>
    public double LeastSceneDepth { get; init; } = 0.1;

    /// <summary>
    /// The weight of a frame in the running mean of a sensor's χ², which raises its noise where it errs more than stated.
    /// </summary>
    public double NoiseAdaptation { get; init; } = 0.05;

    /// <summary>The largest factor on its variance. A new map begins with it, since its depths come from little parallax.</summary>
    public double LargestNoiseFactor { get; init; } = 10;

    /// <summary>How long a sensor may be silent before it counts as gone. It admits one that reports once a second, and late.</summary>
    public double LongestSilence { get; init; } = 2;

    /// <summary>How many frames the filter can go back: for late readings, a new map's frames, or a mended installation.</summary>
    public int History { get; init; } = 256;

    public FaultCosts Faults { get; init; } = new();
}

/// <summary>How one half of an IMU errs, in the unit of its readings.</summary>
/// <param name="Bias">The prior of its bias.</param>
/// <param name="BiasWalk">That bias's walk in a second, as it warms.</param>
/// <param name="LeastDensity">Its least white noise per root hertz, for one that filters its readings.</param>
internal readonly record struct InertialNoise(double Bias, double BiasWalk, double LeastDensity);

/// <summary>
/// What a hypothesis pays for a frame in which it rejects a sensor, in units of χ². It rejects what errs by more for some frames.
/// Where two sensors disagree and no third decides, it rejects the cheaper one.
/// </summary>
internal sealed record FaultCosts
{
    /// <summary>A camera that may be looking at one thing that moves.</summary>
    public double Camera { get; init; } = 13;

    public double Wheels { get; init; } = 15;

    /// <summary>Well over the wheels, since slip shows to it only while the speed changes.</summary>
    public double Accelerometer { get; init; } = 26;

    /// <summary>It takes the accelerometer with it, whose readings are integrated along its rotation.</summary>
    public double Gyroscope { get; init; } = 30;

    /// <summary>A camera that sees a whole room stand still, or whose place no wheels can take.</summary>
    public double CameraInDeepScene { get; init; } = 34;

    /// <summary>In metres: the least depth of such a scene.</summary>
    public double DeepScene { get; init; } = 1.3;

    /// <summary>The least agreement of such a frame with its keyframe. With less, a part of it fits another motion.</summary>
    public double StillSceneAgreement { get; init; } = 0.55;

    /// <summary>Paid when a fault begins, and when it ends: −2 ln of a chance of one in 150 for each frame.</summary>
    public double Switch { get; init; } = 10;

    /// <summary>The χ² that noise alone passes once in 25,000 frames, with six degrees of freedom.</summary>
    public double Gate { get; init; } = 30;
}
