namespace Sparrow.Cameras;

/// <summary>The pinhole camera that the odometry works in, and where each of its pixels lies on the sensor.</summary>
/// <param name="Output">The working camera.</param>
/// <param name="SourceX">For each working pixel, row by row, the sensor column: within [0, width − 1], or NaN for none.</param>
/// <param name="SourceY">The sensor row, likewise.</param>
internal sealed record Rectification(Pinhole Output, float[] SourceX, float[] SourceY)
{
    public static Rectification For(CameraCalibration calibration) => throw new NotImplementedException();
}
