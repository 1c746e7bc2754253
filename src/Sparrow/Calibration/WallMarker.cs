using System.Numerics;
using Sparrow.Images;
using Sparrow.OpenCv;

namespace Sparrow.Calibration;

/// <summary>The ArUco marker on the wall. Any of the usual families will do: it keeps to the first that it has seen a few times.</summary>
internal sealed class WallMarker(VignetteSettings settings)
{
    /// <summary>The marker that TUM monoVO's calibration recordings show.</summary>
    private const int PrintedId = 213;

    /// <summary>In pixels. The marker has seven squares a side, and the white border that detection needs is one more.</summary>
    private const int PrintedSquare = 200;
    private const int PrintedSide = 7 * PrintedSquare;

    private readonly Dictionary<MarkerName, int> sightings = [];
    private MarkerName? trusted;

    /// <summary>A PNG to print.</summary>
    public static byte[] Printable() => ArucoMarkers.ToPng(MarkerFamily.ArucoOriginal, PrintedId, PrintedSide, border: PrintedSquare);

    /// <summary>The marker's corners, clockwise from its top left, or null.</summary>
    public Vector2[]? Find(GreyImage image)
    {
        byte[] pixels = Array.ConvertAll(image.Levels(), level => (byte)level);
        FoundMarker[] FindAll(MarkerFamily family) => ArucoMarkers.Find(pixels, image.Width, image.Height, family);

        if (trusted is MarkerName known)
        {
            return FindAll(known.Family).Where(marker => marker.Id == known.Id).Select(marker => marker.Corners).FirstOrDefault();
        }

        foreach (MarkerFamily family in Enum.GetValues<MarkerFamily>())
        {
            foreach (FoundMarker marker in FindAll(family))
            {
                MarkerName name = new(family, marker.Id);
                sightings[name] = sightings.GetValueOrDefault(name) + 1;
                if (sightings[name] == settings.SightingsToTrust)
                {
                    trusted = name;
                    return marker.Corners;
                }
            }
        }

        return null;
    }

    private readonly record struct MarkerName(MarkerFamily Family, int Id);
}
