namespace Sparrow.Calibration;

/// <summary>When and how the images are held against the calibration. Pixels are those of the shrunk image unless it says so.</summary>
internal sealed record LensCheckSettings
{
    /// <summary>In grey levels. Sharp images with the right calibration align to 3 to 7, and a wrong lens adds about 2.</summary>
    public double PoorError { get; init; } = 7.5;

    /// <summary>The newest frame's share of the smoothed error, so that one blurred frame does not count.</summary>
    public double ErrorSmoothing { get; init; } = 0.2;

    /// <summary>A start takes about ten frames of translation.</summary>
    public int SlowStartFrames { get; init; } = 20;

    /// <summary>How long tracking counts as poor after its last sign: a wrong lens shows in bouts, and a verdict needs this long.</summary>
    public int PoorFrames { get; init; } = 60;

    /// <summary>Images that are examined before a rest. The first rest is as long, and each is twice the one before.</summary>
    public int RoundFrames { get; init; } = 200;

    /// <summary>A round ends early after this many verdicts in a row that agree with the calibration.</summary>
    public int ClearingVerdicts { get; init; } = 2;

    /// <summary>One agrees if its lens fits hardly better and has the same focal length, which straight driving does not show.</summary>
    public double AgreeingGain { get; init; } = 1.5;

    public double AgreeingFocalError { get; init; } = 0.05;

    /// <summary>A larger image is shrunk by a whole factor. A wrong lens shows plainly at this size.</summary>
    public int MostPixels { get; init; } = 480_000;

    /// <summary>The mean grey level that every image is brought to, since corner tracking assumes constant brightness.</summary>
    public double LevelledMean { get; init; } = 100;

    public int MostCorners { get; init; } = 200;

    /// <summary>In pixels: half a tracked patch.</summary>
    public int Border { get; init; } = 8;

    /// <summary>In grey levels: the mean difference of a patch at which its corner counts as lost.</summary>
    public float LargestMismatch { get; init; } = 12;

    /// <summary>A pair of views needs many more matches than its motion's five unknowns.</summary>
    public int FewestMatches { get; init; } = 30;

    /// <summary>In half diagonals: the median flow at which a pair is complete. A lens's error grows with it.</summary>
    public double WantedFlow { get; init; } = 0.12;

    /// <summary>The same for a pair that ends early, because its corners are running out.</summary>
    public double LeastFlow { get; init; } = 0.05;

    /// <summary>The share of its corners that a pair may lose before it ends.</summary>
    public double LargestLoss { get; init; } = 0.5;

    /// <summary>In pixels. A corner that moved less is part of the robot, or dirt.</summary>
    public float StillFlow { get; init; } = 2;

    /// <summary>In pixels: how far from its start a corner may land when it is tracked back in one step.</summary>
    public float LargestDrift { get; init; } = 1;

    /// <summary>Pairs of views for one verdict. One lens must explain most of them, which a passer-by does not bring about.</summary>
    public int Pairs { get; init; } = 5;

    public int PairsBetweenVerdicts { get; init; } = 2;

    /// <summary>In pixels: the tracks' noise, and the scale of the Cauchy weight that discounts wrong matches.</summary>
    public double Noise { get; init; } = 0.3;

    /// <summary>Gauss-Newton steps for a motion from a blind guess, and from the motion under a similar lens.</summary>
    public int ColdSteps { get; init; } = 10;

    public int WarmSteps { get; init; } = 2;

    /// <summary>Where the search may start: pinholes of 45°, 80° and 110° across, a barrel of 100° and a fisheye of 200°.</summary>
    public IReadOnlyList<(double FocalLength, double Bend)> FirstLenses { get; init; } =
        [(2.4, 0), (1.2, 0), (0.7, 0), (1.1, -0.3), (0.6, -1)];

    /// <summary>Of the focal length's logarithm, and twice that of the bend. Finer than the last changes no verdict.</summary>
    public double FirstStep { get; init; } = 0.2;

    public double LastStep { get; init; } = 0.01;

    /// <summary>Of four trials each.</summary>
    public int MostRounds { get; init; } = 15;

    /// <summary>As a share of the image's side. A principal point further out is rejected, and the search takes the middle.</summary>
    public double LargestCentreOffset { get; init; } = 0.12;

    /// <summary>How many times smaller the other lens's median error must be, in most pairs.</summary>
    public double LeastGain { get; init; } = 2;

    /// <summary>A gain that needs no second verdict. A rolling shutter or a single plane in view can give the right lens 2.6.</summary>
    public double DecisiveGain { get; init; } = 3.5;

    /// <summary>In pixels. A lens that the matches miss by less is right, however well another fits.</summary>
    public double HarmlessError { get; init; } = 0.25;

    /// <summary>In pixels. If no lens fits better than this, the matches are bad, or the scene moved.</summary>
    public double LargestGoodError { get; init; } = 0.7;
}
