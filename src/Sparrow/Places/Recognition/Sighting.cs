using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>A view that fits a place. That alone does not prove that it is there: corridors repeat.</summary>
/// <param name="Place">The place.</param>
/// <param name="PlaceFromView">Where the view is if it is there.</param>
/// <param name="Inliers">How many matches agree.</param>
/// <param name="Evidence">The weight of those whose things look like nothing else in the map.</param>
/// <param name="IsProof">Whether that is enough to tell this place from all others.</param>
internal sealed record Sighting(Place Place, UncertainPose PlaceFromView, int Inliers, int Evidence, bool IsProof)
{
    /// <summary>In the frame of the place's piece.</summary>
    public UncertainPose MapFromView => Place.MapFromCamera * PlaceFromView;
}
