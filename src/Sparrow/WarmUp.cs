using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow;

/// <summary>
/// Runs every stage once on a tiny made-up recording, so that the JIT compiles them and OpenCV loads before the first real
/// frame. In a native executable it only loads code and memory, which pays for a live node alone.
/// </summary>
internal static class WarmUp
{
    private const int Width = 160;
    private const int Height = 120;

    /// <summary>Enough for a start, a full window, and two frames that lose the map.</summary>
    private const int Frames = 40;
    private const int LostFrames = 2;

    private const long FramePeriod = 30_000_000;
    private const double MetresPerFrame = 0.02;

    private static int begun;

    /// <summary>Takes about half a second, the first time in a process that has a JIT, and no time in any other.</summary>
    public static void Once()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled)
        {
            Run();
        }
    }

    /// <summary>Does nothing the second time.</summary>
    public static void Run()
    {
        if (Interlocked.Exchange(ref begun, 1) != 0)
        {
            return;
        }

        CameraCalibration camera = new(new(Width, Height, 100, 100, 79.5, 59.5), new FovLens(0.01)) { InverseResponse = [0, 1] };
        using Odometer odometer = new(camera, new() { Points = 300, Keyframes = 4, CameraHeight = 1 });
        byte[] pixels = new byte[Width * Height];
        for (int frame = 0; frame < Frames; frame++)
        {
            for (int pixel = 0; pixel < pixels.Length; pixel++)
            {
                byte grey = Scene(pixel % Width, pixel / Width, frame);
                pixels[pixel] = frame < Frames - LostFrames ? grey : (byte)~grey;
            }

            odometer.AddWheelOdometry(frame * FramePeriod, new(Rotation.Identity, new(0, -MetresPerFrame * frame, 0)));
            odometer.Track(new GreyImage(Width, Height, pixels), frame * FramePeriod, exposure: 1);
        }

        odometer.Finish();
    }

    /// <summary>Three bands of tiles at different depths, which slide past. Any hash would do for the tiles' greys.</summary>
    private static byte Scene(int x, int y, int frame)
    {
        ReadOnlySpan<int> pixelsPerFrame = [1, 3, 2];
        int column = (x + frame * pixelsPerFrame[y * pixelsPerFrame.Length / Height]) / 7;
        int row = y / 5;
        return (byte)((column * column * 31 + row * row * 17 + column * row * 57) % 211);
    }
}
