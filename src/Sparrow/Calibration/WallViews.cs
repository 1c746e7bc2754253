using System.Numerics;
using MathNet.Numerics.Statistics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;
using Sparrow.OpenCv;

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
/// <param name="settings">The spots on the wall, and the fit.</param>
internal sealed class WallViews(CameraCalibration calibration, int frameCount, VignetteSettings settings)
{
    private const string Advice =
        "film the marker on a plain wall, about a sixth of the image wide, and turn the camera so that it visits every edge and corner";

    private readonly DistortedCamera camera = new(calibration.Sensor, calibration.Lens, new RectificationSettings());
    private readonly WallMarker marker = new(settings);
    private readonly List<WallSighting> sightings = [];
    private readonly List<Vector2> markerPositions = [];
    private int frames;

    /// <summary>With an exposure of 0 it is taken to be constant.</summary>
    public void Add(GreyImage image, double exposure)
    {
        bool isDue = frames % (frameCount / settings.MostViews + 1) == 0;
        frames++;
        if (!isDue || markerPositions.Count >= settings.MostViewsOfUnknownCount)
        {
            return;
        }

        if (marker.Find(image) is not Vector2[] corners || WallAround(corners) is not SquareHomography wall)
        {
            return;
        }

        markerPositions.Add((corners[0] + corners[2]) / 2);
        for (int spot = 0; spot < settings.SpotsPerSide * settings.SpotsPerSide; spot++)
        {
            double x = OnWall(spot % settings.SpotsPerSide);
            double y = OnWall(spot / settings.SpotsPerSide);
            bool isClearOfMarker = Math.Max(Math.Abs(x), Math.Abs(y)) > settings.MarkerReach;
            if (isClearOfMarker && Look(image, wall.RayTo(x, y)) is (float u, float v, float level))
            {
                sightings.Add(new(spot, u, v, Light(level), exposure > 0 ? (float)exposure : 1));
            }
        }

        double OnWall(int index) => settings.WallReach * (2.0 * index / (settings.SpotsPerSide - 1) - 1);
    }

    /// <exception cref="CalibrationException">The views do not cover the image, or do not agree.</exception>
    public PhotometricResult Solve()
    {
        if (markerPositions.Count < settings.FewestViews)
        {
            throw new CalibrationException(
                $"an ArUco marker was found in {markerPositions.Count} frames, and {settings.FewestViews} are needed; {Advice}");
        }

        VignetteGrid grid = new(calibration.Sensor, settings);
        if (grid.Uncovered(sightings, camera) is string where)
        {
            throw new CalibrationException(
                $"the wall around the marker never covered {where} of the image, or was saturated there; {Advice}");
        }

        if (markerPositions.Select(at => at.X).StandardDeviation() < settings.LeastTravel * calibration.Sensor.Width
            || markerPositions.Select(at => at.Y).StandardDeviation() < settings.LeastTravel * calibration.Sensor.Height)
        {
            throw new CalibrationException($"the marker hardly moved across or down the image; {Advice}");
        }

        double residual = grid.Fit(sightings, settings.SpotsPerSide * settings.SpotsPerSide);
        double share = residual / sightings.Average(sighting => sighting.Light);
        return share <= settings.LargestResidual
            ? new(null, grid.ToImage(), markerPositions.Count, residual)
            : throw new CalibrationException(
                $"the wall's brightness differs by {share:P0} between views; "
                + "use a matt wall and steady light, and fix or record the exposure");
    }

    /// <summary>Null if the lens gives one of the marker's corners no ray.</summary>
    private SquareHomography? WallAround(Vector2[] corners)
    {
        Vector2[] rays = [.. corners.Select(corner => camera.Unproject(corner.X, corner.Y))
            .OfType<(double X, double Y)>()
            .Select(ray => new Vector2((float)ray.X, (float)ray.Y))];
        return rays.Length == corners.Length ? SquareHomography.FromCorners(rays) : null;
    }

    /// <summary>Where a ray hits the image and the level there, unless that is on an edge or saturated.</summary>
    private (float U, float V, float Level)? Look(GreyImage image, Vector3d ray)
    {
        (double U, double V)? pixel = ray.Z > 0 ? camera.Project(ray.X / ray.Z, ray.Y / ray.Z, tolerance: 0) : null;
        if (pixel is not (double u, double v) || !image.CanSample(u, v))
        {
            return null;
        }

        LevelSample sample = image.Sample(u, v);
        bool isUsable = sample.Gradient < settings.SteepestGradient && Math.Max(sample.Level, sample.Neighbour) < settings.Saturated;
        return isUsable ? ((float)u, (float)v, sample.Level) : null;
    }

    private float Light(float level)
    {
        IReadOnlyList<float> response = calibration.InverseResponse ?? [0, GreyLevels.White];
        float position = level / GreyLevels.White * (response.Count - 1);
        float light = float.Lerp(response[(int)position], response[(int)position + 1], position % 1);
        return GreyLevels.White * (light - response[0]) / (response[^1] - response[0]);
    }
}
