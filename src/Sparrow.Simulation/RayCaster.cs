using System.Numerics;
using System.Runtime.InteropServices;
using Sparrow.Cameras;
using Sparrow.Geometry;

namespace Sparrow.Simulation;

/// <summary>Finds the light and the depth at each pixel of a camera in a room.</summary>
internal sealed class RayCaster
{
    /// <summary>No box has a face of this number.</summary>
    private const int RampFace = -2;

    private static readonly RenderSettings Settings = RenderSettings.Default;

    /// <summary>A rotated grid within a pixel: no two samples share a row or a column.</summary>
    private static readonly Vector2[] Subpixels = [new(-0.125f, -0.375f), new(0.375f, -0.125f), new(0.125f, 0.375f), new(-0.375f, 0.125f)];

    private readonly PixelRays rays;
    private readonly Room room;
    private readonly double readout;
    private readonly Tile[] tiles;
    private readonly int[] faces;
    private readonly List<Solid> nearby = [];
    private Matrix4x4 worldFromCamera;
    private Vector3d cameraPosition;
    private Solid walls;
    private Solid[] boxes = [];

    /// <param name="calibration">The camera.</param>
    /// <param name="room">What it sees.</param>
    /// <param name="readout">See <see cref="Scenario.Readout"/>.</param>
    public RayCaster(CameraCalibration calibration, Room room, double readout = 0)
    {
        this.readout = readout;
        rays = new(calibration);
        this.room = room;
        int pixels = rays.Width * rays.Height;
        Radiance = new float[pixels];
        Depth = new float[pixels];
        faces = new int[pixels];

        // A tile is seen from one pose.
        int height = readout == 0 ? Settings.TileSize : 1;
        tiles = [.. Starts(rays.Height, height)
            .SelectMany(top => Starts(rays.Width, Settings.TileSize).Select(left => TileAt(left, top, height)))];
    }

    /// <summary>The light at each pixel of the last view, about 1 on average.</summary>
    public float[] Radiance { get; }

    /// <summary>The distance along the optical axis at each pixel of the last view; NaN where a pixel has no ray.</summary>
    public float[] Depth { get; }

    /// <param name="poseAt">The optical frame's pose in the world at any time.</param>
    /// <param name="seconds">The time of the middle row.</param>
    public void Render(Func<double, Pose> poseAt, double seconds)
    {
        ForEachPixel(poseAt, seconds, RenderCentre);
        ForEachPixel(poseAt, seconds, SmoothEdge);
    }

    private static IEnumerable<int> Starts(int length, int step) =>
        Enumerable.Range(0, (length + step - 1) / step).Select(tile => tile * step);

    private static int AxisOf(Vector3 distances, float distance) => distances.X == distance ? 0 : distances.Y == distance ? 1 : 2;

    private static float Least(Vector3 v) => float.MinNative(v.X, float.MinNative(v.Y, v.Z));

    private void MoveTo(Pose pose, double seconds)
    {
        Rotation rotation = pose.Rotation;
        worldFromCamera = Matrix4x4.CreateFromQuaternion(new((float)rotation.X, (float)rotation.Y, (float)rotation.Z, (float)rotation.W));
        cameraPosition = pose.Translation;
        walls = Solid.Of(room.Walls, 0, pose.Translation, seconds);
        boxes = [.. room.Boxes.Select((box, index) => Solid.Of(box, index + 1, pose.Translation, seconds))];
    }

    private Tile TileAt(int left, int top, int height)
    {
        int right = Math.Min(left + Settings.TileSize, rays.Width);
        int bottom = Math.Min(top + height, rays.Height);
        Vector3 axis = rays[(left + right) / 2, (top + bottom) / 2];
        Vector3[] corners = [rays[left, top], rays[right, top], rays[left, bottom], rays[right, bottom]];
        float halfAngle = corners.Select(corner => Vector3.Distance(corner, axis)).Aggregate(MathF.Max);
        return new(left, top, right, bottom, axis, Settings.TileConeMargin * halfAngle);
    }

    /// <summary>Goes tile by tile, because few boxes can be seen in any one.</summary>
    private void ForEachPixel(Func<double, Pose> poseAt, double seconds, Action<int, int> visit)
    {
        foreach (Tile tile in tiles)
        {
            if (tile.Left == 0)
            {
                double exposed = seconds + readout * ((tile.Top + 0.5) / rays.Height - 0.5);
                MoveTo(poseAt(exposed), exposed);
            }

            Vector3 axis = Vector3.TransformNormal(tile.Axis, worldFromCamera);
            nearby.Clear();
            nearby.AddRange(boxes.Where(box => box.MayMeet(axis, tile.HalfAngle)));
            for (int y = tile.Top; y < tile.Bottom; y++)
            {
                for (int x = tile.Left; x < tile.Right; x++)
                {
                    visit(x, y);
                }
            }
        }
    }

    private void RenderCentre(int x, int y)
    {
        int pixel = y * rays.Width + x;
        Hit hit = Cast(rays[x, y], rays.Spread(x, y));
        Radiance[pixel] = hit.Radiance;
        Depth[pixel] = hit.Distance * rays[x, y].Z;
        faces[pixel] = hit.Face;
    }

    /// <summary>Textures are filtered already, so only pixels where two faces meet need more rays.</summary>
    private void SmoothEdge(int x, int y)
    {
        int width = rays.Width;
        if (x == 0 || y == 0 || x == width - 1 || y == rays.Height - 1)
        {
            return;
        }

        int pixel = y * width + x;
        int face = faces[pixel];
        if (faces[pixel - 1] == face && faces[pixel + 1] == face && faces[pixel - width] == face && faces[pixel + width] == face)
        {
            return;
        }

        Radiance[pixel] = 0;
        foreach (Vector2 shift in Subpixels)
        {
            Radiance[pixel] += Cast(rays.Near(x, y, shift), rays.Spread(x, y)).Radiance / Subpixels.Length;
        }
    }

    private Hit Cast(Vector3 inCamera, float spread)
    {
        if (float.IsNaN(inCamera.Z + spread))
        {
            return new(Radiance: 0, Distance: float.NaN, Face: -1);
        }

        Vector3 ray = Vector3.TransformNormal(inCamera, worldFromCamera);
        ref readonly Solid nearest = ref Meet(Vector3.Zero, ray, CollectionsMarshal.AsSpan(nearby), out float distance, out int axis);
        if (room.Ramp?.Meet(cameraPosition, ray) is (float toRamp, float cosine) && toRamp < distance)
        {
            // It carries on the floor's texture.
            return new(walls.Radiance(ray, toRamp, axis: 2, cosine, spread), toRamp, RampFace);
        }

        float radiance = nearest.Radiance(ray, distance, axis, ray[axis], spread);
        if (room.Gloss > 0 && nearest.Index == walls.Index && axis == 2 && ray.Z < 0)
        {
            radiance = float.Lerp(radiance, Reflection(ray, distance, spread), room.Gloss);
        }

        return new(radiance, distance, 3 * nearest.Index + axis);
    }

    /// <summary>What the floor mirrors is what a camera as far beneath it would see through it.</summary>
    private float Reflection(Vector3 ray, float toFloor, float spread)
    {
        Vector3 mirrored = ray with { Z = -ray.Z };
        Solid seen = Meet(toFloor * ray, mirrored, boxes, out float further, out int axis);
        Vector3 beneath = toFloor * (ray - mirrored);
        Solid fromBeneath = seen with { Min = seen.Min - beneath, Max = seen.Max - beneath };
        return fromBeneath.Radiance(mirrored, toFloor + further, axis, mirrored[axis], spread);
    }

    /// <summary>The first of these boxes that a ray meets, or else the walls; how far it goes; and the axis of that face.</summary>
    private ref readonly Solid Meet(Vector3 origin, Vector3 ray, ReadOnlySpan<Solid> among, out float distance, out int axis)
    {
        Vector3 inverse = Vector3.One / ray;
        ref readonly Solid nearest = ref walls;
        Vector3 crossings = Vector3.MaxNative((walls.Min - origin) * inverse, (walls.Max - origin) * inverse);
        distance = Least(crossings);
        foreach (ref readonly Solid box in among)
        {
            // A ray is inside a box from its last entry to its first exit among the three pairs of faces.
            Vector3 low = (box.Min - origin) * inverse;
            Vector3 high = (box.Max - origin) * inverse;
            Vector3 entries = Vector3.MinNative(low, high);
            float entry = -Least(-entries);
            if (entry > 0 && entry < distance && entry < Least(Vector3.MaxNative(low, high)))
            {
                nearest = ref box;
                distance = entry;
                crossings = entries;
            }
        }

        axis = AxisOf(crossings, distance);
        return ref nearest;
    }

    /// <summary>What a ray meets. <paramref name="Face"/> differs between any two faces that can be seen side by side.</summary>
    private readonly record struct Hit(float Radiance, float Distance, int Face);

    /// <summary>A block of pixels, and a cone in the optical frame that holds their rays.</summary>
    private readonly record struct Tile(int Left, int Top, int Right, int Bottom, Vector3 Axis, float HalfAngle);
}
