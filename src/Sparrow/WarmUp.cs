using Sparrow.Cameras;
using Sparrow.Geometry;
using Sparrow.Images;

namespace Sparrow;

/// <summary>
/// Runs every stage once on a tiny made-up recording, so that the JIT compiles them and OpenCV loads before the first real
/// frame. The kernels cannot be compiled ahead of time: their vector width is the processor's.
/// </summary>
internal static class WarmUp
{
    private const int Width = 160, Height = 120, Frames = 40;
    private static int begun;

    /// <summary>Takes about half a second, the first time in a process.</summary>
    public static void Once()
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
            // The camera slides past three bands at different depths. Near the end the scene turns negative, which loses it.
            int flip = frame < Frames - 2 ? 0 : 255;
            for (int pixel = 0; pixel < pixels.Length; pixel++)
            {
                (int y, int x) = Math.DivRem(pixel, Width);
                int column = (x + frame * (1 + y * 3 / Height * 2 % 3)) / 7, row = y / 5;
                pixels[pixel] = (byte)((column * column * 31 + row * row * 17 + column * row * 57) % 211 ^ flip);
            }

            long stamp = frame * 30_000_000L;
            odometer.AddWheelOdometry(stamp, new(Rotation.Identity, new(0, -0.02 * frame, 0)));
            odometer.Track(new GreyImage(Width, Height, pixels), stamp, exposure: 1);
        }

        odometer.Finish();
    }
}
