using Sparrow.Cameras;
using Sparrow.Estimation;
using Sparrow.Images;
using Sparrow.Mapping;
using Sparrow.Shutter;
using Sparrow.Starting;
using Sparrow.Tracking;
using Sparrow.Window;

namespace Sparrow;

/// <summary>The constants of the odometry's stages. Each stage is given its own when it is made, so a test can vary any.</summary>
internal sealed record StageSettings
{
    public RectificationSettings Rectification { get; init; } = new();

    public ImageSettings Images { get; init; } = new();

    public SelectionSettings Selection { get; init; } = new();

    public WindowSettings Window { get; init; } = new();

    public TrackingSettings Tracking { get; init; } = new();

    public ShutterSettings Shutter { get; init; } = new();

    public MappingSettings Mapping { get; init; } = new();

    public StartSettings Start { get; init; } = new();

    public EstimationSettings Estimation { get; init; } = new();
}
