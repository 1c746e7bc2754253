using System.Diagnostics;
using Sparrow.Cameras;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>Publishes <c>~/debug_image</c>: the frame as the odometer saw it, with its points from red (near) to blue (far).</summary>
internal sealed class DebugImagePublisher(NodeContext node)
{
    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(60);

    private readonly TopicWriter writer = node.Advertise("~/debug_image", RosTypes.Image, new(1));
    private readonly List<SeenPoint> points = [];
    private byte[] grey = [], rgb = [];
    private long lastSent;

    public void Publish(Odometer odometer, long stamp, string frame)
    {
        if (writer.Subscribers == 0 || Stopwatch.GetElapsedTime(lastSent) < MinInterval)
        {
            return;
        }

        lastSent = Stopwatch.GetTimestamp();
        Pinhole camera = odometer.WorkingCamera;
        Array.Resize(ref grey, camera.Width * camera.Height);
        Array.Resize(ref rgb, 3 * grey.Length);
        points.Clear();
        odometer.DescribeLastFrame(grey, points);
        for (int pixel = 0; pixel < grey.Length; pixel++)
        {
            rgb[3 * pixel] = rgb[3 * pixel + 1] = rgb[3 * pixel + 2] = grey[pixel];
        }

        // Colours go by rank, because the scale of depth may be arbitrary.
        points.Sort(static (a, b) => a.InverseDepth.CompareTo(b.InverseDepth));
        for (int rank = 0; rank < points.Count; rank++)
        {
            Draw(points[rank], (rank + 0.5f) / points.Count, camera);
        }

        ImageMessage image = new()
        {
            Stamp = stamp,
            Frame = frame,
            Height = camera.Height,
            Width = camera.Width,
            Encoding = "rgb8",
            Step = 3 * camera.Width,
            Data = rgb,
        };
        writer.Publish(image.Write(writer.Cdr));
    }

    private void Draw(SeenPoint point, float nearness, Pinhole camera)
    {
        byte Channel(float peak) => (byte)(255 * Math.Clamp(1.5f - 3.2f * Math.Abs(nearness - peak), 0, 1));

        ReadOnlySpan<byte> colour = [Channel(0.85f), Channel(0.5f), Channel(0.15f)];
        int centreX = (int)Math.Clamp(point.X + 0.5f, -2, camera.Width + 1);
        int centreY = (int)Math.Clamp(point.Y + 0.5f, -2, camera.Height + 1);
        for (int y = Math.Max(centreY - 1, 0); y <= Math.Min(centreY + 1, camera.Height - 1); y++)
        {
            for (int x = Math.Max(centreX - 1, 0); x <= Math.Min(centreX + 1, camera.Width - 1); x++)
            {
                colour.CopyTo(rgb.AsSpan(3 * (y * camera.Width + x)));
            }
        }
    }
}
