using Sparrow.Geometry;

namespace Sparrow.Places.Graph;

/// <summary>
/// A node of the pose graph: where the camera once was. Without an <see cref="Appearance"/> it is a mere waypoint, which ties the
/// odometry to known places for a while.
/// </summary>
/// <param name="number">Higher for a later one.</param>
internal sealed class Place(int number)
{
    public int Number => number;

    /// <summary>In the frame of its piece. The camera's unit is that of the odometry when it was there.</summary>
    public Similarity MapFromCamera { get; set; } = Similarity.Identity;

    /// <summary>The same for all places that links connect. A loss of tracking begins a new piece, in a frame of its own.</summary>
    public int Piece { get; set; }

    /// <summary>Whether the camera's unit is the metre.</summary>
    public bool IsMetric { get; init; }

    /// <summary>Against gravity, in the camera's axes, if an IMU has shown it.</summary>
    public Vector3d? Up { get; init; }

    /// <summary>Of the scene here, or where it was last known. It makes lengths comparable with angles.</summary>
    public double InverseDepth { get; init; } = 1;

    /// <summary>Its features that have a depth.</summary>
    public Appearance? Appearance { get; set; }

    /// <summary>For people to look at, in the camera's axes.</summary>
    public MapPoint[] Points { get; set; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>Once it has left the graph: the node that it moves with.</summary>
    public (Place Place, Similarity PlaceFromCamera)? Parent { get; set; }

    /// <summary>The node in the graph that it is or moves with, and its pose in that one's piece.</summary>
    public (Place Place, Similarity MapFromCamera) Resolve()
    {
        Place node = this;
        Similarity nodeFromCamera = Similarity.Identity;
        while (node.Parent is { } parent)
        {
            nodeFromCamera = parent.PlaceFromCamera * nodeFromCamera;
            node = parent.Place;
        }

        return (node, node.MapFromCamera * nodeFromCamera);
    }
}
