using System.Numerics;
using OpenCvSharp;
using OpenCvSharp.Aruco;

namespace Sparrow.OpenCv;

/// <summary>The usual families of square markers. Each holds the smaller dictionaries of its size too.</summary>
internal enum MarkerFamily
{
    ArucoOriginal,
    Aruco6X6,
    Aruco5X5,
    AprilTag36H11,
    Aruco4X4,
}

/// <summary>A marker in an image.</summary>
/// <param name="Id">Its number within its family.</param>
/// <param name="Corners">In pixels, clockwise from its top left.</param>
internal readonly record struct FoundMarker(int Id, Vector2[] Corners);

/// <summary>Draws and finds square markers.</summary>
internal static class ArucoMarkers
{
    private static readonly Dictionary<MarkerFamily, PredefinedDictionaryType> Dictionaries = new()
    {
        [MarkerFamily.ArucoOriginal] = PredefinedDictionaryType.DictArucoOriginal,
        [MarkerFamily.Aruco6X6] = PredefinedDictionaryType.Dict6X6_1000,
        [MarkerFamily.Aruco5X5] = PredefinedDictionaryType.Dict5X5_1000,
        [MarkerFamily.AprilTag36H11] = PredefinedDictionaryType.DictAprilTag_36h11,
        [MarkerFamily.Aruco4X4] = PredefinedDictionaryType.Dict4X4_1000,
    };

    /// <summary>A PNG of a marker within a white border. Sizes are in pixels.</summary>
    public static byte[] ToPng(MarkerFamily family, int id, int side, int border)
    {
        using Dictionary dictionary = CvAruco.GetPredefinedDictionary(Dictionaries[family]);
        using Mat marker = new();
        dictionary.GenerateImageMarker(id, side, marker);
        using Mat page = marker.CopyMakeBorder(border, border, border, border, BorderTypes.Constant, Scalar.White);
        return page.ImEncode(".png");
    }

    /// <summary>The markers of one family in a grey image, given row by row, with their corners to a fraction of a pixel.</summary>
    public static FoundMarker[] Find(byte[] pixels, int width, int height, MarkerFamily family)
    {
        using Mat grey = Mat.FromPixelData(height, width, MatType.CV_8UC1, pixels);
        using Dictionary dictionary = CvAruco.GetPredefinedDictionary(Dictionaries[family]);
        DetectorParameters parameters = new() { CornerRefinementMethod = CornerRefineMethod.Subpix };
        using ArucoDetector detector = new(dictionary, parameters, new RefineParameters());
        detector.DetectMarkers(grey, out Point2f[][] corners, out int[] ids, out _);
        return [.. ids.Zip(corners, (id, four) => new FoundMarker(id, [.. four.Select(corner => new Vector2(corner.X, corner.Y))]))];
    }
}
