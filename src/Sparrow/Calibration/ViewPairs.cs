using System.Numerics;
using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.OpenCv;

namespace Sparrow.Calibration;

/// <summary>One corner in two views, in the sensor's pixels.</summary>
internal readonly record struct CornerPair(Vector2 First, Vector2 Second);

/// <summary>Follows corners through the sensor's own images, which no calibration has touched, until they have moved far.</summary>
internal sealed class ViewPairs
{
    private readonly LensCheckSettings settings;
    private readonly int width;
    private readonly int height;
    private readonly int[] sums;
    private readonly byte[] usable;
    private readonly byte[] first;
    private byte[] previous;
    private byte[] current;
    private Track[] tracks = [];
    private int found;

    public ViewPairs(CameraCalibration camera, LensCheckSettings settings)
    {
        this.settings = settings;
        Pinhole sensor = camera.Sensor;
        Shrink = (int)Math.Ceiling(Math.Sqrt((double)sensor.Width * sensor.Height / settings.MostPixels));
        width = sensor.Width / Shrink;
        height = sensor.Height / Shrink;
        sums = new int[width * height];
        first = new byte[sums.Length];
        previous = new byte[sums.Length];
        current = new byte[sums.Length];
        usable = new byte[sums.Length];
        for (int pixel = 0; pixel < usable.Length; pixel++)
        {
            int y = pixel / width;
            int x = pixel % width;
            usable[pixel] = camera.Mask?[Shrink * (y * sensor.Width + x)] == false ? byte.MinValue : byte.MaxValue;
        }
    }

    /// <summary>Sensor pixels to one of the tracked image, along each side.</summary>
    public int Shrink { get; }

    /// <summary>Drops the tracks, since the next image will not follow the last.</summary>
    public void Interrupt() => tracks = [];

    /// <summary>The matches between an earlier image and this one, if this one completes a pair.</summary>
    public CornerPair[]? Add(GreyImage image)
    {
        (previous, current) = (current, previous);
        Prepare(image);
        Track[] before = tracks;
        tracks = before.Length == 0 ? [] : Follow(before);
        bool isRunningOut = tracks.Length < Math.Max((1 - settings.LargestLoss) * found, settings.FewestMatches);
        if (!isRunningOut && MedianFlow(tracks) < settings.WantedFlow)
        {
            return null;
        }

        Track[] moved = tracks.Length >= settings.FewestMatches ? Confirmed(tracks, current) : Confirmed(before, previous);
        current.CopyTo(first, 0);
        Vector2[] corners = CornerFlow.FindCorners(current, [.. usable], width, settings.MostCorners, settings.Border);
        tracks = Array.ConvertAll(corners, corner => new Track(corner, corner, Vector2.Zero));
        found = tracks.Length;
        return moved.Length >= settings.FewestMatches && MedianFlow(moved) >= settings.LeastFlow
            ? Array.ConvertAll(moved, track => new CornerPair(OnSensor(track.Start), OnSensor(track.Pixel)))
            : null;
    }

    private Track[] Follow(Track[] before)
    {
        Vector2[] pixels = Array.ConvertAll(before, track => track.Pixel);
        CornerMatch[] matches = CornerFlow.Follow(previous, current, width, pixels, [.. before.Select(track => track.Pixel + track.Step)]);
        return [.. before.Zip(matches)
            .Where(pair => pair.Second.Mismatch < settings.LargestMismatch && IsInside(pair.Second.Pixel))
            .Select(pair => pair.First with { Pixel = pair.Second.Pixel, Step = pair.Second.Pixel - pair.First.Pixel })];
    }

    /// <summary>Those that moved, and whose last patch is found where they began. The others have slid along an edge.</summary>
    private Track[] Confirmed(Track[] some, byte[] last)
    {
        Track[] moved = Array.FindAll(some, track => track.Flow > settings.StillFlow);
        if (moved.Length < settings.FewestMatches)
        {
            return [];
        }

        Vector2[] starts = Array.ConvertAll(moved, track => track.Start);
        CornerMatch[] back = CornerFlow.Follow(last, first, width, Array.ConvertAll(moved, track => track.Pixel), starts);
        return [.. moved.Where((track, index) => Vector2.Distance(back[index].Pixel, track.Start) < settings.LargestDrift)];
    }

    private bool IsInside(Vector2 pixel) =>
        Math.Min(pixel.X, pixel.Y) >= settings.Border && Math.Min(width - pixel.X, height - pixel.Y) > settings.Border;

    /// <summary>In half diagonals.</summary>
    private double MedianFlow(Track[] some) =>
        some.Select(track => track.Flow).Order().ElementAt(some.Length / 2) / (double.Hypot(width, height) / 2);

    private Vector2 OnSensor(Vector2 pixel) => Shrink * pixel + new Vector2((Shrink - 1) / 2f);

    /// <summary>Shrinks the image and levels its brightness.</summary>
    private void Prepare(GreyImage image)
    {
        long total = image.IsWide ? SumBlocks(image.Words.Span, image.Width) : SumBlocks(image.Bytes.Span, image.Width);
        float gain = (float)(settings.LevelledMean * sums.Length / Math.Max(total, 1));
        for (int pixel = 0; pixel < sums.Length; pixel++)
        {
            current[pixel] = (byte)Math.Min((int)(gain * sums[pixel] + 0.5f), byte.MaxValue);
        }
    }

    private long SumBlocks<T>(ReadOnlySpan<T> pixels, int stride)
        where T : IBinaryInteger<T>
    {
        long total = 0;
        Array.Clear(sums);
        for (int y = 0; y < height * Shrink; y++)
        {
            Span<int> row = sums.AsSpan(y / Shrink * width, width);
            for (int offset = 0; offset < Shrink; offset++)
            {
                ReadOnlySpan<T> source = pixels[(y * stride + offset)..];
                for (int x = 0; x < row.Length; x++)
                {
                    int value = int.CreateTruncating(source[x * Shrink]);
                    row[x] += value;
                    total += value;
                }
            }
        }

        return total;
    }

    private readonly record struct Track(Vector2 Start, Vector2 Pixel, Vector2 Step)
    {
        public float Flow => Vector2.Distance(Start, Pixel);
    }
}
