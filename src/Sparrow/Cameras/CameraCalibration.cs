namespace Sparrow.Cameras;

/// <summary>Which pinhole camera the images are resampled to.</summary>
public enum ViewKind
{
    /// <summary>The largest view with no invalid pixel.</summary>
    Crop,

    /// <summary>A view that holds every input pixel; what lies outside the input is masked.</summary>
    Full,

    /// <summary>The sensor's own focal lengths and principal point.</summary>
    None,

    /// <summary>The camera in <see cref="CameraCalibration.Output"/>.</summary>
    Explicit,
}

/// <summary>Everything known about a camera: its geometry and, optionally, its photometry.</summary>
/// <param name="Sensor">The size and intrinsics of the images as they arrive.</param>
/// <param name="Lens">Their distortion.</param>
public sealed record CameraCalibration(Pinhole Sensor, Lens Lens)
{
    /// <summary>How the working view is chosen.</summary>
    public ViewKind View { get; init; }

    /// <summary>
    /// The working size, and with <see cref="ViewKind.Explicit"/> its intrinsics too.
    /// Null for the sensor's size, scaled down if that is large.
    /// </summary>
    public Pinhole? Output { get; init; }

    /// <summary>
    /// Light for each grey level, increasing, in any unit; the entries are spread evenly from black to white.
    /// Null for a linear sensor.
    /// </summary>
    public IReadOnlyList<float>? InverseResponse { get; init; }

    /// <summary>The share of light that reaches each sensor pixel, row by row, at most 1. Zeros are masked.</summary>
    public IReadOnlyList<float>? Vignette { get; init; }

    /// <summary>For each sensor pixel, row by row, whether to use it.</summary>
    public IReadOnlyList<bool>? Mask { get; init; }
}
