using OpenCvSharp;
using OpenCvSharp.Aruco;
using Sparrow.Images;

namespace Sparrow.Calibration;

/// <summary>The ArUco marker on the wall. Any of the usual families will do: it keeps to the first that it has seen a few times.</summary>
internal sealed class WallMarker
{
    /// <summary>The marker that TUM monoVO's calibration recordings show.</summary>
    private const int PrintedId = 213;

    private const int SightingsToTrust = 3;

    private static readonly PredefinedDictionaryType[] Families =
    [
        PredefinedDictionaryType.DictArucoOriginal, PredefinedDictionaryType.Dict6X6_1000, PredefinedDictionaryType.Dict5X5_1000,
        PredefinedDictionaryType.DictAprilTag_36h11, PredefinedDictionaryType.Dict4X4_1000,
    ];

    private readonly Dictionary<(PredefinedDictionaryType Family, int Id), int> sightings = [];
    private (PredefinedDictionaryType Family, int Id)? trusted;

    /// <summary>A PNG to print, with the white border that detection needs.</summary>
    public static byte[] Printable()
    {
        using Dictionary family = CvAruco.GetPredefinedDictionary(Families[0]);
        using Mat marker = new();
        family.GenerateImageMarker(PrintedId, 1400, marker);
        using Mat page = marker.CopyMakeBorder(200, 200, 200, 200, BorderTypes.Constant, Scalar.White);
        return page.ImEncode(".png");
    }

    /// <summary>The marker's corners, clockwise from its top left, or null.</summary>
    public Point2f[]? Find(GreyImage image)
    {
        using Mat grey =
            Mat.FromPixelData(image.Height, image.Width, MatType.CV_8UC1, Array.ConvertAll(image.Levels(), level => (byte)level));
        if (trusted is (PredefinedDictionaryType known, int knownId))
        {
            return Detect(grey, known).FirstOrDefault(marker => marker.Id == knownId).Corners;
        }

        foreach (PredefinedDictionaryType family in Families)
        {
            foreach ((int id, Point2f[] corners) in Detect(grey, family))
            {
                if ((sightings[(family, id)] = sightings.GetValueOrDefault((family, id)) + 1) == SightingsToTrust)
                {
                    trusted = (family, id);
                    return corners;
                }
            }
        }

        return null;
    }

    private static IEnumerable<(int Id, Point2f[] Corners)> Detect(Mat grey, PredefinedDictionaryType type)
    {
        using Dictionary family = CvAruco.GetPredefinedDictionary(type);
        using ArucoDetector detector =
            new(family, new DetectorParameters { CornerRefinementMethod = CornerRefineMethod.Subpix }, new RefineParameters());
        detector.DetectMarkers(grey, out Point2f[][] corners, out int[] ids, out _);
        return ids.Zip(corners);
    }
}
