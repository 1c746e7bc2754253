using System.Diagnostics;
using Sparrow.Cameras;
using Sparrow.Ros.Context;
using Sparrow.Ros.Graph;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Outputs;

/// <summary>Publishes <c>~/debug_image</c>: the frame as the odometer saw it, with its points from red (near) to blue (far).</summary>
internal sealed class DebugImagePublisher(NodeContext node)
{
    private const int Channels = 3;

    // The colour scale, like "jet": each channel is a clipped triangle over nearness, which runs from 0 to 1.
    private const float RedPeak = 0.85f;
    private const float GreenPeak = 0.5f;
    private const float BluePeak = 0.15f;
    private const float PeakHeight = 1.5f;
    private const float PeakSlope = 3.2f;

    /// <summary>Up to 16 Hz looks smooth, and drawing takes the tracking thread's time.</summary>
    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(60);

    private readonly TopicWriter writer = node.Advertise("~/debug_image", RosTypes.Image, new(Depth: 1));
    private readonly List<SeenPoint> points = [];
    private byte[] grey = [];
    private byte[] rgb = [];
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
        Array.Resize(ref rgb, Channels * grey.Length);
        points.Clear();
        odometer.DescribeLastFrame(grey, points);
        for (int pixel = 0; pixel < grey.Length; pixel++)
        {
            rgb[Channels * pixel] = grey[pixel];
            rgb[Channels * pixel + 1] = grey[pixel];
            rgb[Channels * pixel + 2] = grey[pixel];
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
            Step = Channels * camera.Width,
            Data = rgb,
        };
        writer.Publish(image.Write(writer.Cdr));
    }

    /// <summary>Draws a square of three pixels a side, as far as it lies in the image.</summary>
    private void Draw(SeenPoint point, float nearness, Pinhole camera)
    {
        byte Channel(float peak) => (byte)(255 * Math.Clamp(PeakHeight - PeakSlope * Math.Abs(nearness - peak), 0, 1));

        ReadOnlySpan<byte> colour = [Channel(RedPeak), Channel(GreenPeak), Channel(BluePeak)];
        int centreX = (int)Math.Clamp(point.X + 0.5f, -2, camera.Width + 1);
        int centreY = (int)Math.Clamp(point.Y + 0.5f, -2, camera.Height + 1);
        for (int y = Math.Max(centreY - 1, 0); y <= Math.Min(centreY + 1, camera.Height - 1); y++)
        {
            for (int x = Math.Max(centreX - 1, 0); x <= Math.Min(centreX + 1, camera.Width - 1); x++)
            {
                colour.CopyTo(rgb.AsSpan(Channels * (y * camera.Width + x)));
            }
        }
    }
}
