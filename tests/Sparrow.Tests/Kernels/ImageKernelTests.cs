using Sparrow.Cameras;
using Sparrow.Images;
using Sparrow.Numerics;
using Sparrow.Simulation;

namespace Sparrow.Tests.Kernels;

public class ImageKernelTests
{
    private readonly Random random = new(1);

    [Fact]
    public unsafe void InterpolationMatchesThePlainFormsAndIsNaNOutside()
    {
        FloatImage image = Plain.Image(37, 23, (_, _) => random.Next(256));
        for (int round = 0; round < 50; round++)
        {
            Probe probe = default;
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                probe.X.Lane(lane) = 41 * random.NextSingle() - 2;
                probe.Y.Lane(lane) = 27 * random.NextSingle() - 2;
            }

            probe.X.Lane(round % Lanes.Count) = new[] { float.NaN, 1e20f, float.NegativeInfinity }[round % 3];
            image.Sample(new(ref probe));
            Subpixel place = image.Locate(probe.X, probe.Y, margin: 0);
            Floats linear = image.Linear(&place.Corner, place.Right, place.Down);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                float x = probe.X[lane];
                float y = probe.Y[lane];
                (double value, double dx, double dy) = Plain.Sample(image, x, y);
                Assert.Equal([value, dx, dy], [probe.Value[lane], probe.Dx[lane], probe.Dy[lane]], Near(1e-3));
                Assert.Equal([image.Contains(x, y, 0) ? Plain.Linear(image, x, y) : double.NaN], [linear[lane]], Near(1e-3));
            }
        }
    }

    [Fact]
    public void HalvingTakesMeansAndKeepsInvalidPixelsInvalid()
    {
        FloatImage image = Plain.Image(75, 11, (x, y) => (x, y) == (40, 3) ? double.NaN : random.Next(256)), half = new(37, 5);

        half.Halve(image);

        AssertImage(half, 1e-4, (x, y) =>
            (image[2 * x, 2 * y] + image[2 * x + 1, 2 * y] + image[2 * x, 2 * y + 1] + image[2 * x + 1, 2 * y + 1]) / 4);
    }

    [Fact]
    public void SmoothingIsTheBinomialFilterInsideTheBorder()
    {
        const int Width = 91;
        const int Height = 70;
        byte[] bytes = new byte[Width * Height];
        random.NextBytes(bytes);
        Rectifier rectifier = new(Optics.Ideal(Width, Height) with { View = ViewKind.None }, new(), new());
        Pyramid pyramid = new(rectifier.Camera, new());

        rectifier.Apply(new(Width, Height, bytes), pyramid, smoothing: 0.25f);

        double Across(int pixel) => (bytes[pixel - 1] + 2 * bytes[pixel] + bytes[pixel + 1]) / 4.0;
        double Both(int pixel) => (Across(pixel - Width) + 2 * Across(pixel) + Across(pixel + Width)) / 4;
        AssertImage(pyramid[0], 1e-3, (x, y) =>
            x is > 0 and < Width - 1 && y is > 0 and < Height - 1 ? Both(y * Width + x) : bytes[y * Width + x]);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(1.6)]
    public void EachLevelOfThePyramidIsTheHalfOfTheOneBelow(double shrink)
    {
        byte[] bytes = new byte[401 * 301];
        random.NextBytes(bytes);
        Rectifier rectifier = new(Shrunk(shrink), new(), new());
        Pyramid pyramid = new(rectifier.Camera, new()), copy = new(rectifier.Camera, new());

        rectifier.Apply(new(401, 301, bytes), pyramid, smoothing: 0.25f);
        copy.CopyFrom(pyramid);

        for (int level = 1; level < pyramid.Levels; level++)
        {
            FloatImage half = new(pyramid[level].Width, pyramid[level].Height);
            half.Halve(pyramid[level - 1]);
            AssertImage(pyramid[level], 0, (x, y) => half[x, y]);
            AssertImage(copy[level], 0, (x, y) => half[x, y]);
        }
    }

    [Fact]
    public void AResampledImageOwesNothingToTheOneBeforeAndIsInvalidOffTheSensor()
    {
        CameraCalibration camera = Shrunk(1) with { View = ViewKind.Full };
        Rectification map = Rectification.For(camera, new());
        Rectifier rectifier = new(camera, new(), new());
        Pyramid pyramid = new(rectifier.Camera, new());

        foreach (byte grey in new byte[] { 200, 50 })
        {
            rectifier.Apply(new(401, 301, Enumerable.Repeat(grey, 401 * 301).ToArray()), pyramid);
        }

        Assert.Contains(float.NaN, map.SourceX);
        AssertImage(pyramid[0], 1e-3, (x, y) => 50 + 0 * map.SourceX[y * map.Output.Width + x]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3.5)]
    [InlineData(41.2)]
    public void ARegionsThresholdIsAboveItsMedianGradient(double slope)
    {
        // A quarter of the columns are steeper, and a few pixels invalid.
        FloatImage image = Plain.Image(100, 70, (x, y) => (x, y) is (20 or 60, 9) ? double.NaN : slope * y + (x % 8 == 3 ? 90 : 0));
        GradientThresholds thresholds = new(new(100, 70, 1, 1, 0, 0), [.. Enumerable.Repeat(1f, 256)], new());

        thresholds.Measure(image);

        Assert.Equal(Math.Floor(slope) + new SelectionSettings().ThresholdOverMedian, thresholds.At(5, 5), 1e-4);
    }

    [Fact]
    public void BytesAreRoundedAndClamped()
    {
        FloatImage image = Plain.Image(83, 3, (x, _) => x % 17 == 0 ? double.NaN : random.Next(-20, 200) + 0.1);
        byte[] bytes = new byte[83 * 3];

        ByteImage.Convert(image, 2, bytes);

        Assert.All(bytes.Index(), pixel => Assert.Equal(
            image[pixel.Index % 83, pixel.Index / 83] is > 0 and var value ? Math.Min(Math.Round(2 * value), 255) : 0, pixel.Item));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void CorrectionUndoesResponseAndVignetteAndMasks(bool wide, bool response)
    {
        const int Width = 91, Height = 70;
        CameraCalibration camera = Optics.Ideal(Width, Height)
            .WithVignette() with
        { View = ViewKind.None, Mask = [.. Enumerable.Range(0, Width * Height).Select(pixel => pixel % 50 != 0)] };
        camera = response ? camera.WithResponse(gamma: 2) : camera;
        byte[] bytes = new byte[Width * Height];
        random.NextBytes(bytes);

        Pyramid pyramid =
            Rectify(camera, wide ? new(Width, Height, bytes.Select(grey => (ushort)(257 * grey)).ToArray()) : new(Width, Height, bytes));

        AssertImage(pyramid[0], 1e-3, (x, y) =>
            camera.Mask![y * Width + x]
                ? 255 * Math.Pow(bytes[y * Width + x] / 255.0, response ? 2 : 1) / camera.Vignette![y * Width + x] : double.NaN);
    }

    [Theory]
    [InlineData(1.0, true)]
    [InlineData(1.6, true)]
    [InlineData(2.2, true)]
    [InlineData(4.5, true)]
    [InlineData(0.9, false)]
    [InlineData(1.1, false)]
    [InlineData(2.2, false)]
    public void ResamplingKeepsARampInPlaceAtAnyShrinkage(double shrink, bool isDistorted)
    {
        CameraCalibration camera = isDistorted ? Shrunk(shrink) : Shrunk(shrink) with { Lens = Optics.Ideal().Lens };
        Rectification map = Rectification.For(camera, new());
        ushort[] ramp = [.. Enumerable.Range(0, 401 * 301).Select(pixel => (ushort)(100 * (pixel % 401) + 50 * (pixel / 401)))];

        Pyramid pyramid = Rectify(camera, new(401, 301, ramp));

        AssertImage(pyramid[0], 2e-3, (x, y) =>
            (100 * map.SourceX[y * map.Output.Width + x] + 50 * map.SourceY[y * map.Output.Width + x]) / 257);
    }

    [Theory]
    [InlineData(1.6)]
    [InlineData(2.2)]
    public void ShrinkingDampsWhatItCannotShow(double shrink)
    {
        byte[] chequers = [.. Enumerable.Range(0, 401 * 301).Select(pixel => (byte)(pixel % 2 * 200))];

        AssertImage(Rectify(Shrunk(shrink), new(401, 301, chequers))[0], 60, (_, _) => 100);
    }

    [Fact]
    public void TheSelectorSpreadsTheWantedNumberOverTheTexture()
    {
        // Strong texture on the left, faint in the middle, none on the right.
        CameraCalibration camera = Optics.Ideal() with { View = ViewKind.None };
        byte[] tiles = new byte[40 * 30];
        random.NextBytes(tiles);
        byte Grey(int x, int y) => (byte)(x < 110 ? tiles[y / 8 * 40 + x / 8] : x < 220 ? 100 + tiles[y / 8 * 40 + x / 8] / 6 : 120);
        Pyramid pyramid =
            Rectify(camera, new(320, 240, Enumerable.Range(0, 320 * 240).Select(pixel => Grey(pixel % 320, pixel / 320)).ToArray()));

        SelectedPixel[] selected =
            new PixelSelector(camera.Sensor, new PhotometricCorrection(camera, new()).ResponseSlopes(), new())
                .Select(pyramid, 0, 400).ToArray();

        Assert.InRange(selected.DistinctBy(pixel => (pixel.X, pixel.Y)).Count(), 300, 400);
        Assert.InRange(selected.Count(pixel => pixel.X is > 112 and < 220), 80, 220);
        Assert.All(selected, pixel =>
            Assert.True(pyramid[0].Gradient(pixel.X, pixel.Y).Length() > 0 && pyramid[0].Contains(pixel.X, pixel.Y, Pattern.Margin - 1)));
    }

    private static CameraCalibration Shrunk(double shrink) => new(new(401, 301, 300, 300, 200, 150), new FovLens(0.5))
    {
        View = ViewKind.Explicit,
        Output = new((int)(360 / shrink), (int)(260 / shrink), 300 / shrink, 300 / shrink, 180 / shrink, 130 / shrink),
    };

    private static Pyramid Rectify(CameraCalibration camera, GreyImage image)
    {
        Rectifier rectifier = new(camera, new(), new());
        Pyramid pyramid = new(rectifier.Camera, new());
        rectifier.Apply(image, pyramid);
        return pyramid;
    }

    private static Func<double, double, bool> Near(double tolerance) => (a, b) => a.Equals(b) || Math.Abs(a - b) <= tolerance;

    private static void AssertImage(FloatImage image, double tolerance, Func<int, int, double> expected)
    {
        for (int y = 0; y < image.Height; y++)
        {
            Assert.Equal(Enumerable.Range(0, image.Width).Select(x => expected(x, y)), image.Row(y).ToArray().Select(value =>
                (double)value), Near(tolerance));
        }
    }
}
