using Sparrow.Geometry;

namespace Sparrow.Estimation;

/// <summary>
/// Where the filter's frame lies in the odom frame. What the other sensors do not measure is best known from the map, whose
/// keyframes the window goes on refining. So without metres the filter's frame is moved along with the map, and with them it stays.
/// </summary>
internal sealed class OdomFrame
{
    private bool hasFollowedMap;

    public Pose FromFilter { get; private set; } = Pose.Identity;

    /// <summary>The filter's next step says nothing of where the last pose was.</summary>
    public void Resume() => hasFollowedMap = true;

    /// <param name="filterFromBase">Where the filter has the base.</param>
    /// <param name="odomFromBase">Where the map has it.</param>
    /// <param name="holdsRotation">Whether a gyroscope makes the filter's rotation the better one.</param>
    public void FollowMap(Pose filterFromBase, Pose odomFromBase, bool holdsRotation)
    {
        Rotation rotation = holdsRotation ? FromFilter.Rotation : odomFromBase.Rotation * filterFromBase.Rotation.Inverse();
        Place(rotation, filterFromBase.Translation, odomFromBase.Translation);
        hasFollowedMap = true;
    }

    /// <summary>
    /// The filter has metres. If it has only just found them, its position has jumped, and is joined to the published one.
    /// </summary>
    /// <param name="filterFromPrevious">Where it has the base at the frame before.</param>
    /// <param name="odomFromPrevious">The last published pose, or null to go back to the filter's own origin.</param>
    /// <param name="isLevel">Whether its frame is level, and the odom frame must be so too.</param>
    public void FollowFilter(Pose filterFromPrevious, Pose? odomFromPrevious, bool isLevel)
    {
        Vector3d up = Vector3d.Axis(2);
        Rotation rotation = isLevel ? Rotation.Between(FromFilter.Rotation * up, up) * FromFilter.Rotation : FromFilter.Rotation;
        Vector3d place = !hasFollowedMap ? FromFilter * filterFromPrevious.Translation
            : odomFromPrevious?.Translation ?? rotation * filterFromPrevious.Translation;
        Place(rotation, filterFromPrevious.Translation, place);
        hasFollowedMap = false;
    }

    private void Place(Rotation rotation, Vector3d inFilter, Vector3d inOdom) => FromFilter = new(rotation, inOdom - rotation * inFilter);
}
