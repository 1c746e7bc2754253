using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Cameras;
using Sparrow.Numerics;

namespace Sparrow.Images;

/// <summary>Interpolates the working image from one source image, at places that are worked out once.</summary>
internal sealed unsafe class Resampler
{
    /// <summary>In pixels: how far inside the last row and column a place must stay to have a neighbour beyond it.</summary>
    private const float Inset = 0.001f;

    /// <summary>Reading the places takes most of the time, so a place's two fractions share one word, with this many bits each.</summary>
    private const int FractionBits = 15;
    private const int StepsPerPixel = 1 << FractionBits;

    private readonly FloatImage source;
    private readonly AlignedArray<Place> places;
    private readonly int[] lastSourceRows;
    private readonly int blocks;

    /// <summary>For a lens without distortion, whose rows stay rows and columns columns: two rows of the source, blended.</summary>
    private readonly FloatImage? blended;

    /// <param name="source">The image that will be read.</param>
    /// <param name="map">Where each working pixel lies on the sensor.</param>
    /// <param name="halvings">How often the sensor's image was halved to give the source.</param>
    public Resampler(FloatImage source, Rectification map, int halvings)
    {
        this.source = source;
        int width = map.Output.Width;
        blocks = Lanes.Blocks(width);
        places = new(blocks * map.Output.Height);
        lastSourceRows = new int[map.Output.Height];
        blended = IsSeparable(map) ? new(source.Width, 1) : null;
        Floats Shrunk(float[] coordinates, int first, int count, int size)
        {
            // Lanes beyond the row's end repeat its last place.
            Floats onSensor = Lanes.All(coordinates[first + count - 1]);
            coordinates.AsSpan(first, count).CopyTo(new(&onSensor, Lanes.Count));
            Floats half = Lanes.All(0.5f);
            return Vector.Clamp((onSensor + half) / (1 << halvings) - half, Floats.Zero, Lanes.All(size - (1 + Inset)));
        }

        for (int y = 0; y < map.Output.Height; y++)
        {
            for (int block = 0; block < blocks; block++)
            {
                int first = y * width + block * Lanes.Count;
                int count = Math.Min(Lanes.Count, width - block * Lanes.Count);
                Floats column = Shrunk(map.SourceX, first, count, source.Width);
                Floats row = Shrunk(map.SourceY, first, count, source.Height);
                Subpixel place = source.Locate(column, row, margin: 0);
                places[y * blocks + block] = new(place);
                lastSourceRows[y] = Math.Max(lastSourceRows[y], Lanes.Largest(place.Corner) / source.Stride + 1);
            }
        }
    }

    /// <summary>The lowest row of the source that a working row needs.</summary>
    public int LastSourceRow(int y) => lastSourceRows[y];

    public void FillRow(FloatImage target, int y)
    {
        Floats* row = (Floats*)(target.Pixels + y * target.Stride);
        if (blended is not null)
        {
            BlendRows(places[y * blocks], blended);
            Stretch(blended, row);
            return;
        }

        FloatImage image = source;
        Place* place = places.Pointer + y * blocks;
        for (Place* end = place + blocks; place < end; place++)
        {
            *row++ = image.Linear(&place->Corner, place->Right, place->Down) | place->NotANumber;
        }
    }

    /// <summary>A place off the sensor is NaN, and so equal to no other.</summary>
    private static bool IsSeparable(Rectification map)
    {
        int width = map.Output.Width;
        bool IsOnTheGrid(int pixel) =>
            map.SourceX[pixel] == map.SourceX[pixel % width] && map.SourceY[pixel] == map.SourceY[pixel - pixel % width];

        return Enumerable.Range(0, map.SourceX.Length).All(IsOnTheGrid);
    }

    private void BlendRows(Place first, FloatImage result)
    {
        Floats down = Lanes.All(first.Down[0]);
        Floats* top = (Floats*)(source.Pixels + first.Corner[0] / source.Stride * source.Stride);
        Floats* bottom = (Floats*)((float*)top + source.Stride);
        Floats* blend = (Floats*)result.Pixels;
        for (int block = Lanes.Blocks(source.Width) - 1; block >= 0; block--)
        {
            blend[block] = Lanes.Fma(down, bottom[block] - top[block], top[block]);
        }
    }

    /// <summary>Every row has the columns of the first, whose places stay in the cache.</summary>
    private void Stretch(FloatImage line, Floats* row)
    {
        float* pixels = line.Pixels - places[0].Corner[0] / source.Stride * source.Stride;
        Place* place = places.Pointer;
        for (Place* end = place + blocks; place < end; place++)
        {
            Lanes.GatherFour(pixels, (uint*)&place->Corner, out Floats left, out Floats right, out _, out _);
            *row++ = Lanes.Fma(place->Right, right - left, left);
        }
    }

    /// <summary>
    /// A <see cref="Subpixel"/> in two thirds of the room. Its fractions are negative for a pixel that is off the sensor.
    /// </summary>
    private struct Place(Subpixel place)
    {
        public Ints Corner = place.Corner;
        public Ints Fractions = Steps(place.Right) | Steps(place.Down) << FractionBits | ~place.Right.IsNumber();

        public readonly Floats Right
        {
            [MethodImpl(Lanes.Inline)]
            get => Vector.ConvertToSingle(Fractions & new Ints(StepsPerPixel - 1)) * (1f / StepsPerPixel);
        }

        public readonly Floats Down
        {
            [MethodImpl(Lanes.Inline)]
            get => Vector.ConvertToSingle(Fractions >> FractionBits) * (1f / StepsPerPixel);
        }

        /// <summary>All bits are set for a pixel that is off the sensor, and none for any other.</summary>
        public readonly Floats NotANumber
        {
            [MethodImpl(Lanes.Inline)]
            get => Vector.AsVectorSingle(Vector.IsNegative(Fractions));
        }

        private static Ints Steps(Floats fraction) => Vector.ConvertToInt32Native(StepsPerPixel * fraction);
    }
}
