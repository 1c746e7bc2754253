using Sparrow.Estimation.Filter;
using Sparrow.Estimation.Installation;
using Sparrow.Estimation.Placement;
using Sparrow.Sensors;

namespace Sparrow.Estimation;

/// <summary>The constants of the <see cref="Estimator"/> and its parts.</summary>
internal sealed record EstimationSettings
{
    public SensorSettings Sensors { get; init; } = new();

    public CameraNoiseSettings Camera { get; init; } = new();

    public FilterSettings Filter { get; init; } = new();

    public InstallationSettings Installation { get; init; } = new();

    public PlacementSettings Placement { get; init; } = new();

    /// <summary>In seconds: how long the first pose waits for an IMU's metres. At constant velocity they would never come.</summary>
    public double PatienceForMetres { get; init; } = 3;

    /// <summary>
    /// In seconds: a parked robot looks at an image this often, which is soon enough to see that it is pushed or carried.
    /// </summary>
    public double ParkedImagePeriod { get; init; } = 0.19;

    /// <summary>A new map is refused if the camera is rejected in more than this share of its frames.</summary>
    public double LargestRejectedShare { get; init; } = 0.25;
}
