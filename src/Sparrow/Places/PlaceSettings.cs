using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Places;

/// <summary>
/// The constants of choosing views, and of building a map or locating in one with them. A change of view is as in
/// <see cref="RecognitionSettings"/>.
/// </summary>
internal sealed record PlaceSettings
{
    public RecognitionSettings Recognition { get; init; } = new();

    public GraphSettings Graph { get; init; } = new();

    /// <summary>The change of view after which another frame is looked at: two or three a second at a walking pace indoors.</summary>
    public double ViewSpacing { get; init; } = 0.12;

    /// <summary>In seconds: the longest wait for that, so that a parked robot is found too.</summary>
    public double ViewPeriod { get; init; } = 0.5;

    /// <summary>In seconds: for how long an error of the odometry's velocity lasts. Its covariance is given for a second.</summary>
    public double DriftTime { get; init; } = 1;

    /// <summary>The share by which a camera alone changes its unit over a change of view of 1. It grows with the root.</summary>
    public double ScaleDrift { get; init; } = 0.04;

    /// <summary>Likewise for a new start, whose unit is only a guess at the last one.</summary>
    public double RestartScaleError { get; init; } = 0.5;

    /// <summary>As a change of view: a pose that is known worse is not published. In rooms it is about half a metre.</summary>
    public double LargestPublishedError { get; init; } = 0.15;

    /// <summary>After so many views that do not fit the expected place, the pose in the map is rejected.</summary>
    public int MostMisses { get; init; } = 8;

    /// <summary>The same for a fix that is established: about ten seconds, enough to drive past what has been rearranged.</summary>
    public int MostMissesOfOldFix { get; init; } = 24;

    /// <summary>A fix is established after this many further proofs, which takes more than one thing that has been moved.</summary>
    public int ProofsOfOldFix { get; init; } = 8;

    /// <summary>The same as <see cref="MostMisses"/> after the camera was blind, when the robot may have been carried.</summary>
    public int MostMissesAfterBlindness { get; init; } = 3;

    /// <summary>In seconds. After being blind for longer, a located robot publishes no pose until it has sighted a place again.</summary>
    public double LongestBlindness { get; init; } = 5;

    /// <summary>A loop with fewer sightings is removed after <see cref="MostMisses"/> misses, which then outnumber them.</summary>
    public int SightingsOfSoundLoop { get; init; } = 8;

    /// <summary>A piece with fewer places is too short to be recognised, and would only be a rival to the rest. It is not kept.</summary>
    public int FewestPlacesOfPiece { get; init; } = 4;

    /// <summary>The newest places of a run are no loops: the window has already made the most of them.</summary>
    public int RecentViews { get; init; } = 20;

    /// <summary>For how many views a waypoint stays in the graph, so that removing a wrong loop restores the odometry.</summary>
    public int ProvisionalViews { get; init; } = 150;

    /// <summary>The graph is optimised after so many sightings of known places, besides at each new loop.</summary>
    public int SightingsPerOptimization { get; init; } = 40;

    /// <summary>The evidence that it takes to prove that the robot was moved while its camera was blind.</summary>
    public int BlindOdometryEvidence { get; init; } = 200;

    /// <summary>The points that a place keeps for people to look at: a room's outline from a few dozen places.</summary>
    public int MostPlacePoints { get; init; } = 600;

    /// <summary>In metres: the least radius searched around a hint, since a click in rviz is no better.</summary>
    public double LeastHintRadius { get; init; } = 1.5;

    /// <summary>In seconds: after this a hint that has led to nothing is dropped, and the whole map is searched again.</summary>
    public double HintLifetime { get; init; } = 20;
}
