using Sparrow.Geometry;
using Sparrow.Places.Graph;
using Sparrow.Sensors;

namespace Sparrow.Places;

/// <summary>Where a hint allows the camera to be. It moves on with the odometry, and widens as it does.</summary>
internal sealed class HintedArea(Hint hint, View given, PlaceSettings settings)
{
    private readonly long stamp = given.Stamp;
    private Pose mapFromCamera = hint.MapFromBase * given.BaseFromCamera;
    private double radius = Math.Max(hint.Radius, settings.LeastHintRadius);

    /// <returns>This area at the next view, or null if it has expired or the odometry has been interrupted.</returns>
    public HintedArea? Advanced(View view)
    {
        if (view.Step is not { } step || Stamps.Seconds(view.Stamp - stamp) > settings.HintLifetime)
        {
            return null;
        }

        // Without metres the length of a step is not known, so the area stays where it is.
        Pose motion = step.PreviousFromView.Scaled(view.IsMetric ? 1 : 0);
        mapFromCamera *= motion;
        radius += motion.Translation.Length * Math.Min(hint.Turn, 1);
        return this;
    }

    /// <summary>Whether a pose in the map's frame is within it. Height does not count, since rviz puts every hint at zero.</summary>
    /// <param name="other">A camera's.</param>
    /// <param name="slack">As a change of view: how far outside it may be.</param>
    /// <param name="inverseDepth">Of the scene there, in the map's unit.</param>
    public bool Contains(Pose other, double slack = 0, double inverseDepth = 1)
    {
        Vector3d offset = other.Translation - mapFromCamera.Translation;
        double turn = (mapFromCamera.Rotation.Inverse() * other.Rotation).Angle;
        return double.Hypot(offset.X, offset.Y) <= radius + slack / inverseDepth && turn <= hint.Turn + slack;
    }

    /// <summary>Whether a place could be sighted from within it.</summary>
    public bool Reaches(Place place) =>
        Contains(place.MapFromCamera.Pose, settings.Recognition.PlaceSpacing, place.InverseDepth / place.MapFromCamera.Scale);
}
