namespace Sparrow.Fusion.Checks;

/// <summary>The constants of finding sensors that are wrongly installed. Times are in seconds, and angles in radians.</summary>
internal sealed record CheckSettings
{
    public static CheckSettings Default { get; } = new();

    /// <summary>The accelerometer is averaged over this time, in which a robot's accelerations cancel.</summary>
    public double ForceMemory { get; init; } = 2;

    /// <summary>The share by which that mean may differ from gravity, in either unit.</summary>
    public double GravityTolerance { get; init; } = 0.4;

    /// <summary>A wheeled robot that seems tilted by more than this has an IMU whose axes are not those of its mount.</summary>
    public double LargestTilt { get; init; } = 0.7;

    /// <summary>Turn rates are compared over this time, so that a moment of slip or a passing trolley does not decide.</summary>
    public double RateMemory { get; init; } = 20;

    /// <summary>In radians a second: more than any gyroscope's bias.</summary>
    public double LargestBias { get; init; } = 0.15;

    /// <summary>A gyroscope that reads this many times the robot's turn rate is in degrees, of which a radian has 57.</summary>
    public double DegreesRatio { get; init; } = 10;

    /// <summary>
    /// The share of the squared turn rate that must be unexplained for wrong axes. One swapped pair leaves twice all of it.
    /// </summary>
    public double LargestUnexplained { get; init; } = 0.5;

    /// <summary>In square radians a second: how much turning it takes to tell. A tenth of a second of a brisk turn.</summary>
    public double LeastTurning { get; init; } = 0.02;

    /// <summary>An IMU that camera and wheels have overruled for this long within the rates' memory is not used again.</summary>
    public double LongestOverruled { get; init; } = 0.4;

    /// <summary>Stamps this far from the camera's are of another clock, not of a sensor that begins later.</summary>
    public double ClockDistance { get; init; } = 30;

    /// <summary>So many refused maps in a row that tell one story are not chance.</summary>
    public int RefusedMaps { get; init; } = 3;

    /// <summary>Their directions of travel count as the same within this angle, and as another than the wheels' beyond it.</summary>
    public double SameDirection { get; init; } = 0.1;

    /// <summary>In metres: the wheels' direction means nothing over a shorter way.</summary>
    public double LeastTravel { get; init; } = 0.02;

    /// <summary>
    /// In metres. Once camera and wheels have agreed for so far, the mount is right, and a refused map is of something moving.
    /// </summary>
    public double ProvenDistance { get; init; } = 3;

    /// <summary>A mount that driving proves off by more than this is a mistake, not an installer's error.</summary>
    public double LargestMountError { get; init; } = 0.12;

    /// <summary>The same before that proof: more than people in the way bend a start.</summary>
    public double LargestUnprovenMountError { get; init; } = 0.6;

    /// <summary>
    /// The camera must see forward travel for this long before wheels that never moved are called dead. A trolley has passed by then.
    /// </summary>
    public double DeadWheelTime { get; init; } = 2;

    /// <summary>The same for wheels that have worked before, which deserve more doubt of the camera.</summary>
    public double FrozenWheelTime { get; init; } = 4;

    /// <summary>
    /// In seconds: a parked robot looks at an image this often, which is soon enough to see that it is pushed or carried.
    /// </summary>
    public double ParkedImagePeriod { get; init; } = 0.19;

    /// <summary>The cosine with the base's x beyond which travel is forward or backward.</summary>
    public double ForwardCosine { get; init; } = 0.9;

    /// <summary>In metres: the way after which a room's image has moved by several pixels nearly everywhere.</summary>
    public double PatternWay { get; init; } = 1;

    /// <summary>The turn that does the same.</summary>
    public double PatternTurn { get; init; } = 0.2;

    /// <summary>The keyframes that do.</summary>
    public int PatternKeyframes { get; init; } = 2;
}
