using MathNet.Numerics.Statistics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>
/// Follows a map point through later frames for as long as it looks the same. Map points lie on edges, where a fraction of
/// a pixel changes the level, so the levels are read beside it: at the flattest dark and bright spot of a small patch.
/// </summary>
internal sealed class SpotTrack
{
    /// <summary>The patch is a square of this many samples a side.</summary>
    private const int Side = 5;
    private const int Cells = Side * Side;

    private readonly AutoCalibrationSettings settings;
    private readonly DistortedCamera camera;
    private readonly Vector3d[] patch = new Vector3d[Cells];
    private readonly double hostDepth;
    private readonly List<Spot> spots = [];
    private double[]? hostLevels;

    /// <summary>The patch is taken to face the host camera.</summary>
    public SpotTrack(DistortedCamera camera, Pose odomFromHost, Vector3d inOdom, AutoCalibrationSettings settings)
    {
        this.settings = settings;
        Vector3d inHost = odomFromHost.Inverse() * inOdom;
        this.camera = camera;
        hostDepth = inHost.Z;
        double step = settings.PatchSpacing * inHost.Z / Math.Min(camera.Sensor.Fx, camera.Sensor.Fy);
        for (int cell = 0; cell < Cells; cell++)
        {
            int row = cell / Side;
            int column = cell % Side;
            patch[cell] = odomFromHost * (inHost + step * new Vector3d(column - Side / 2, row - Side / 2, 0));
        }
    }

    public IEnumerable<Sighting[]> Tracks => spots.Select(spot => spot.Sightings.ToArray());

    /// <summary>A pixel's distance from the principal point, squared, with the farthest corner at 1.</summary>
    public static float SquaredRadius(Pinhole sensor, double u, double v)
    {
        double Squared(double x, double y) => x * x / (sensor.Fx * sensor.Fx) + y * y / (sensor.Fy * sensor.Fy);
        double corner = Squared(Math.Max(sensor.Cx, sensor.Width - sensor.Cx), Math.Max(sensor.Cy, sensor.Height - sensor.Cy));
        return (float)(Squared(u - sensor.Cx, v - sensor.Cy) / corner);
    }

    /// <summary>Adds a frame, the host first. False once the patch is out of view, hidden or changed.</summary>
    public bool Follow(int frame, GreyImage image, Pose cameraFromOdom)
    {
        if (Look(frame, image, cameraFromOdom) is not Sighting[] seen)
        {
            return false;
        }

        double[] levels = Array.ConvertAll(seen, sighting => (double)sighting.Sample.Level);
        if (hostLevels is null)
        {
            hostLevels = levels;
            int[] darkToBright = [.. Enumerable.Range(0, Cells).OrderBy(cell => levels[cell])];
            Spot Flattest(int[] cells) => new(cells.MinBy(cell => seen[cell].Sample.Gradient), []);
            spots.Add(Flattest(darkToBright[..(Cells / 2)]));
            spots.Add(Flattest(darkToBright[(Cells / 2)..]));
        }
        else if (!(Correlation.Pearson(hostLevels, levels) > settings.LeastCorrelation))
        {
            return false;
        }

        spots.ForEach(spot => spot.Sightings.Add(seen[spot.Cell]));
        return true;
    }

    private Sighting[]? Look(int frame, GreyImage image, Pose cameraFromOdom)
    {
        var seen = new Sighting[Cells];
        for (int cell = 0; cell < Cells; cell++)
        {
            Vector3d point = cameraFromOdom * patch[cell];
            if (point.Z < hostDepth / settings.LargestZoom || point.Z > hostDepth * settings.LargestZoom)
            {
                return null;
            }

            if (camera.Project(point.X / point.Z, point.Y / point.Z, tolerance: 0) is not (double u, double v) || !image.CanSample(u, v))
            {
                return null;
            }

            seen[cell] = new(frame, image.Sample(u, v), SquaredRadius(camera.Sensor, u, v));
        }

        return seen;
    }

    /// <summary>A cell of the patch, and what each frame showed there.</summary>
    private sealed record Spot(int Cell, List<Sighting> Sightings);
}
