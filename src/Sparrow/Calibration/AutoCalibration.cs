using MathNet.Numerics.Statistics;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>
/// Finds the response and a radial vignette from an ordinary recording, after Bergmann, Wang and Cremers (2018). It first
/// listens to an odometer, whose map says where each spot is in each keyframe, and is then shown the images again.
/// </summary>
internal sealed class AutoCalibration(CameraCalibration calibration, AutoCalibrationSettings settings) : IMapListener
{
    private const string Advice =
        "record half a minute or more of moving and turning in a textured scene, through brighter and darker parts";

    private readonly DistortedCamera camera = new(calibration.Sensor, calibration.Lens, new RectificationSettings());
    private readonly SortedDictionary<long, List<Vector3d>> hosts = [];
    private readonly Dictionary<long, Pose> poses = [];
    private readonly List<SpotTrack> followed = [];
    private readonly List<Sighting[]> tracks = [];
    private readonly List<double> exposures = [];
    private float white;

    public bool WantsWindow => false;

    /// <summary>Whether more keyframes would add only time.</summary>
    public bool HasEnough => hosts.Count >= settings.MostKeyframes;

    /// <summary>Whether <see cref="Add"/> has had every keyframe.</summary>
    public bool HasSeenAll => poses.Count == 0;

    /// <summary>Whether the exposures were known and varied, without which the result is true only up to a power.</summary>
    public bool IsAbsolute { get; private set; }

    public void WindowChanged(long stamp, ReadOnlySpan<MapPoint> points)
    {
    }

    public void PointsFinished(long hostStamp, ReadOnlySpan<MapPoint> points)
    {
        hosts.TryAdd(hostStamp, []);
        foreach (MapPoint point in points)
        {
            hosts[hostStamp].Add(new(point.X, point.Y, point.Z));
        }
    }

    public void PoseFinished(long stamp, Pose odomFromCamera) => poses[stamp] = odomFromCamera;

    /// <summary>Takes the recording's frames in order, once the odometer has finished. Only keyframes are used.</summary>
    public void Add(GreyImage image, long stamp, double exposure)
    {
        if (!poses.Remove(stamp, out Pose odomFromCamera) || !hosts.TryGetValue(stamp, out List<Vector3d>? points))
        {
            return;
        }

        int stride = points.Count / settings.PointsPerKeyframe + 1;
        followed.AddRange(points
            .Where((_, index) => index % stride == 0)
            .Select(point => new SpotTrack(camera, odomFromCamera, point, settings)));
        Pose cameraFromOdom = odomFromCamera.Inverse();
        ILookup<bool, SpotTrack> goesOn = followed.ToLookup(track => track.Follow(exposures.Count, image, cameraFromOdom));
        followed.Clear();
        followed.AddRange(goesOn[true]);
        Keep(goesOn[false]);
        exposures.Add(exposure);
        white = Math.Max(white, image.Levels().Max());
    }

    /// <exception cref="CalibrationException">There was too little motion.</exception>
    public PhotometricResult Solve()
    {
        Keep(followed);
        followed.Clear();
        int radialTracks = CountSpanning(settings.LeastRadiusSpread, sighting => sighting.SquaredRadius);
        if (exposures.Count < settings.FewestKeyframes || radialTracks < settings.FewestTracks)
        {
            throw new CalibrationException($"too few points could be followed across the image, in {exposures.Count} keyframes; {Advice}");
        }

        bool areKnown = exposures.TrueForAll(exposure => exposure > 0);
        double[] logExposures = [.. exposures.Select(exposure => areKnown ? Math.Log(exposure) : 0)];
        IsAbsolute = CountSpanning(settings.LeastExposureSpread, sighting => logExposures[sighting.Frame]) >= settings.FewestTracks;

        PhotometricFit fit = new(tracks, white - settings.SaturationMargin, settings.Fit)
        {
            Stiffness = settings.Stiffness,
            Misplacement = settings.Misplacement,
            FreeExposures = !IsAbsolute,
        };
        PhotometricModel model = fit.Solve(IsAbsolute ? logExposures : new double[exposures.Count]);
        return new(
            model.Response.Inverse(),
            Vignette(model),
            exposures.Count,
            fit.Residuals(model).Select(error => error.Residual).RootMeanSquare());
    }

    /// <summary>How many tracks have sightings that differ by more than <paramref name="spread"/> in some value.</summary>
    private int CountSpanning(double spread, Func<Sighting, double> value) =>
        tracks.Count(track => track.Max(value) - track.Min(value) > spread);

    private void Keep(IEnumerable<SpotTrack> ended) =>
        tracks.AddRange(
            ended.SelectMany(track => track.Tracks)
                .Where(track => track.Length >= settings.ShortestTrack)
                .Select(track => track[..Math.Min(track.Length, settings.LongestTrack)]));

    /// <summary>Beyond the farthest sightings a polynomial is wild, so the vignette is held level there.</summary>
    private float[] Vignette(PhotometricModel model)
    {
        Pinhole sensor = calibration.Sensor;
        float farthest = tracks.SelectMany(track => track).Select(sighting => sighting.SquaredRadius).Quantile(settings.FarthestQuantile);
        double[] logs = [.. Enumerable.Range(0, sensor.Width * sensor.Height)
            .Select(pixel => SpotTrack.SquaredRadius(sensor, pixel % sensor.Width, pixel / sensor.Width))
            .Select(squaredRadius => model.LogVignette(Math.Min(squaredRadius, farthest)))];
        double brightest = logs.Max();
        return Array.ConvertAll(logs, log => (float)Math.Exp(log - brightest));
    }
}
