using MathNet.Numerics.Statistics;
using OpenCvSharp;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>A spot of the wall as one frame saw it.</summary>
/// <param name="Spot">Its index.</param>
/// <param name="U">Its column in the image.</param>
/// <param name="V">Its row.</param>
/// <param name="Light">What reached the sensor, from 0 to 255.</param>
/// <param name="Exposure">The frame's.</param>
internal readonly record struct WallSighting(int Spot, float U, float V, float Light, float Exposure);

/// <summary>Finds the vignette from views of a flat wall, on which a marker tells where each view looks.</summary>
/// <param name="calibration">The geometry and, if it is not linear, the response.</param>
/// <param name="frameCount">How many frames will come, so that an even sample of them can be kept.</param>
internal sealed class WallViews(CameraCalibration calibration, int frameCount)
{
    private const int SpotsPerSide = 90, MostViews = 300, FewestViews = 10;

    /// <summary>In sides of the marker, from its middle: how much of the wall is used, and how much the marker's edges spoil.</summary>
    private const double WallReach = 3.5, MarkerReach = 0.75;

    private const float SteepestGradient = 6, Saturated = 250;
    private const double LeastTravel = 0.05, LargestResidual = 0.08;
    private const string Advice =
        "film the marker on a plain wall, about a sixth of the image wide, and turn the camera so that it visits every edge and corner";

    private readonly DistortedCamera camera = new(calibration.Sensor, calibration.Lens);
    private readonly WallMarker marker = new();
    private readonly List<WallSighting> sightings = [];
    private readonly List<Point2f> markerPositions = [];
    private int frames;

    /// <summary>With an exposure of 0 it is taken to be constant.</summary>
    public void Add(GreyImage image, double exposure)
    {
        bool isWanted = markerPositions.Count < 2 * MostViews && frames++ % (frameCount / MostViews + 1) == 0;
        if (!isWanted || marker.Find(image) is not Point2f[] corners || RaysFromWall(corners) is not var (right, down, middle))
        {
            return;
        }

        markerPositions.Add((corners[0] + corners[2]) * 0.5);
        for (int spot = 0; spot < SpotsPerSide * SpotsPerSide; spot++)
        {
            (double x, double y) = (OnWall(spot % SpotsPerSide), OnWall(spot / SpotsPerSide));
            if (Math.Max(Math.Abs(x), Math.Abs(y)) > MarkerReach && Look(image, middle + x * right + y * down) is var (u, v, level))
            {
                sightings.Add(new(spot, u, v, Light(level), exposure > 0 ? (float)exposure : 1));
            }
        }

        static double OnWall(int index) => WallReach * (2.0 * index / (SpotsPerSide - 1) - 1);
    }

    /// <exception cref="CalibrationException">The views do not cover the image, or do not agree.</exception>
    public PhotometricResult Solve()
    {
        if (markerPositions.Count < FewestViews)
        {
            throw new CalibrationException(
                $"an ArUco marker was found in {markerPositions.Count} frames, and {FewestViews} are needed; {Advice}");
        }

        VignetteGrid grid = new(calibration.Sensor);
        if (grid.Uncovered(sightings, camera) is string where)
        {
            throw new CalibrationException(
                $"the wall around the marker never covered {where} of the image, or was saturated there; {Advice}");
        }

        // A spot that stays in one place in the image cannot tell a dark wall from a dark lens.
        if (markerPositions.Select(at => at.X).StandardDeviation() < LeastTravel * calibration.Sensor.Width
            || markerPositions.Select(at => at.Y).StandardDeviation() < LeastTravel * calibration.Sensor.Height)
        {
            throw new CalibrationException($"the marker hardly moved across or down the image; {Advice}");
        }

        double residual = grid.Fit(sightings, SpotsPerSide * SpotsPerSide);
        double share = residual / sightings.Average(sighting => sighting.Light);
        return share <= LargestResidual
            ? new(null, grid.ToImage(), markerPositions.Count, residual)
            : throw new CalibrationException(
                $"the wall's brightness differs by {share:P0} between views; use a matt wall and steady light, and fix or record the exposure");
    }

    /// <summary>The homography's columns: the ray of the wall's point (x, y) is <c>Middle + x·Right + y·Down</c>.</summary>
    private (Vector3d Right, Vector3d Down, Vector3d Middle)? RaysFromWall(Point2f[] corners)
    {
        Point2f[] rays = [.. corners.Select(corner => camera.Unproject(corner.X, corner.Y))
            .OfType<(double X, double Y)>()
            .Select(ray => new Point2f((float)ray.X, (float)ray.Y))];
        if (rays.Length < 4)
        {
            return null;
        }

        using Mat homography = Cv2.GetPerspectiveTransform([new(-0.5f, -0.5f), new(0.5f, -0.5f), new(0.5f, 0.5f), new(-0.5f, 0.5f)], rays);
        Vector3d Column(int index) =>
            new(homography.At<double>(0, index), homography.At<double>(1, index), homography.At<double>(2, index));
        return (Column(0), Column(1), Column(2));
    }

    /// <summary>Where a ray hits the image and the level there, unless that is on an edge or saturated.</summary>
    private (float U, float V, float Level)? Look(GreyImage image, Vector3d ray) =>
        ray.Z > 0 && camera.Project(ray.X / ray.Z, ray.Y / ray.Z, tolerance: 0) is (double u, double v) && image.CanSample(u, v)
        && image.Sample(u, v) is { Gradient: < SteepestGradient, Level: < Saturated, Neighbour: < Saturated } sample
            ? ((float)u, (float)v, sample.Level)
            : null;

    private float Light(float level)
    {
        IReadOnlyList<float> response = calibration.InverseResponse ?? [0, 255];
        float position = level / 255 * (response.Count - 1);
        float light = float.Lerp(response[(int)position], response[(int)position + 1], position % 1);
        return 255 * (light - response[0]) / (response[^1] - response[0]);
    }
}
