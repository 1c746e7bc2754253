using System.Numerics;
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
        Floats Shrunk(float[] coordinates, int first, int count, int size)
        {
            Floats onSensor = Floats.Zero;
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
                for (int lane = 0; lane < count; lane++)
                {
                    lastSourceRows[y] = Math.Max(lastSourceRows[y], place.Corner[lane] / source.Stride + 1);
                }
            }
        }
    }

    /// <summary>The lowest row of the source that a working row needs.</summary>
    public int LastSourceRow(int y) => lastSourceRows[y];

    public void FillRow(FloatImage target, int y)
    {
        FloatImage image = source;
        Floats* row = (Floats*)(target.Pixels + y * target.Stride);
        Place* place = places.Pointer + y * blocks;
        for (Place* end = place + blocks; place < end; place++)
        {
            Ints fractions = place->Fractions;
            Floats right = Vector.ConvertToSingle(fractions & new Ints(StepsPerPixel - 1)) * (1f / StepsPerPixel);
            Floats down = Vector.ConvertToSingle(fractions >> FractionBits) * (1f / StepsPerPixel);
            Floats notANumber = Vector.AsVectorSingle(Vector.IsNegative(fractions));
            *row++ = image.Linear(&place->Corner, right, down) | notANumber;
        }
    }

    /// <summary>
    /// A <see cref="Subpixel"/> in two thirds of the room. Its fractions are negative for a pixel that is off the sensor.
    /// </summary>
    private struct Place(Subpixel place)
    {
        public Ints Corner = place.Corner;
        public Ints Fractions = Steps(place.Right) | Steps(place.Down) << FractionBits | ~place.Right.IsNumber();

        private static Ints Steps(Floats fraction) => Vector.ConvertToInt32Native(StepsPerPixel * fraction);
    }
}
