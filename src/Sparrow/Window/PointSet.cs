using System.Numerics;
using System.Runtime.CompilerServices;
using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>A vector's worth of points of one host, one in each lane. Bit i of a mask stands for the window's keyframe i.</summary>
internal struct PointBlock
{
    public Vector2Wide Pixel;
    public Floats InverseDepth;
    public PerPixel<Floats> Intensities;

    /// <summary>A prior on the inverse depth, for points that the window alone cannot place yet.</summary>
    public Floats PriorValue, PriorWeight;

    /// <summary>The keyframes in which the point has a residual. An unused lane has none.</summary>
    public Ints Targets;

    /// <summary>Of those, the ones in which it was in view at the last linearisation, and the ones in which it also fitted.</summary>
    public Ints Visible, Inliers;

    /// <summary>How many good residuals it lost because their keyframes left.</summary>
    public Ints FormerResiduals;

    /// <summary>What the images say of the inverse depth, at the last linearisation.</summary>
    public Floats Hessian, Gradient;

    /// <summary>The energy of its residual in the last target that was linearised.</summary>
    public Floats Energy;
}

/// <summary>One point of a <see cref="PointSet"/>, for the code that handles them one by one.</summary>
internal readonly ref struct Point(ref PointBlock block, int lane)
{
    private readonly ref PointBlock block = ref block;

    public float X => block.Pixel.X.Lane(lane);

    public float Y => block.Pixel.Y.Lane(lane);

    public float Intensity => block.Intensities[Pattern.Centre].Lane(lane);

    public float Hessian => block.Hessian.Lane(lane);

    public float Energy => block.Energy.Lane(lane);

    public int Visible => block.Visible.Lane(lane);

    public int Inliers => block.Inliers.Lane(lane);

    public int FormerResiduals => block.FormerResiduals.Lane(lane);

    public int Residuals => BitOperations.PopCount((uint)Targets);

    public ref float InverseDepth => ref block.InverseDepth.Lane(lane);

    public ref float PriorValue => ref block.PriorValue.Lane(lane);

    public ref float PriorWeight => ref block.PriorWeight.Lane(lane);

    public ref int Targets => ref block.Targets.Lane(lane);
}

/// <summary>The points that one image hosts, packed for the kernels.</summary>
internal sealed unsafe class PointSet(int capacity)
{
    private readonly AlignedArray<PointBlock> blocks = new(Lanes.Blocks(capacity));

    public int Count { get; private set; }

    public bool IsFull => Count == capacity;

    public Span<PointBlock> Blocks => blocks.Span[..Lanes.Blocks(Count)];

    public Point this[int index]
    {
        [MethodImpl(Lanes.Inline)]
        get => new(ref blocks[(int)((uint)index / Lanes.Count)], (int)((uint)index % Lanes.Count));
    }

    public void Clear() => Truncate(0);

    /// <summary>Adds a point. Its intensities are not known until <see cref="ReadIntensities"/>.</summary>
    public void Add(float x, float y, float inverseDepth, int targets)
    {
        int index = Append();
        blocks[index / Lanes.Count].Pixel.SetLane(index % Lanes.Count, new(x, y));
        this[index].InverseDepth = inverseDepth;
        this[index].Targets = targets;
    }

    public void AddCopy(PointSet source, int index) => Copy(source, index, Append());

    public void ReadIntensities(FloatImage host)
    {
        PerPixel<Probe> probes = default;
        foreach (ref PointBlock block in Blocks)
        {
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                probes[pixel].PlaceAt(block.Pixel.InPattern(pixel));
            }

            host.Sample(probes);
            for (int pixel = 0; pixel < Pattern.Size; pixel++)
            {
                block.Intensities[pixel] = probes[pixel].Value;
            }
        }
    }

    /// <summary>Turns what the images last said of each depth into its prior.</summary>
    public void HoldDepths()
    {
        foreach (ref PointBlock block in Blocks)
        {
            block.PriorValue = block.InverseDepth;
            block.PriorWeight = block.Hessian;
        }
    }

    /// <summary>Removes the points that have no residual, and keeps the order of the rest.</summary>
    public void RemoveUnobserved()
    {
        int kept = 0;
        for (int index = 0; index < Count; index++)
        {
            if (this[index].Targets == 0)
            {
                continue;
            }

            if (kept != index)
            {
                Copy(this, index, kept);
            }

            kept++;
        }

        Truncate(kept);
    }

    /// <summary>Drops the residuals in a keyframe that leaves the window, and renumbers those in later ones.</summary>
    public void ForgetTarget(int target)
    {
        Ints earlier = new((1 << target) - 1);
        foreach (ref PointBlock block in Blocks)
        {
            block.FormerResiduals += block.Targets >> target & Ints.One;
            block.Targets = Vector.ConditionalSelect(earlier, block.Targets, block.Targets >> 1);
        }
    }

    private int Append()
    {
        if (IsFull)
        {
            throw new InvalidOperationException("The point set is full.");
        }

        if (Count % Lanes.Count == 0)
        {
            blocks[Count / Lanes.Count] = default;
        }

        return Count++;
    }

    /// <summary>Also zeroes the unused lanes of the last block, which leaves them without residuals.</summary>
    private void Truncate(int count)
    {
        Count = count;
        for (int unused = count; unused % Lanes.Count != 0; unused++)
        {
            for (int field = 0; field < sizeof(PointBlock) / sizeof(float); field += Lanes.Count)
            {
                Fields(unused)[field] = 0;
            }
        }
    }

    private void Copy(PointSet source, int from, int to)
    {
        int* read = source.Fields(from);
        int* write = Fields(to);
        for (int field = 0; field < sizeof(PointBlock) / sizeof(float); field += Lanes.Count)
        {
            write[field] = read[field];
        }
    }

    /// <summary>A point's first field. Each next one lies a vector further on.</summary>
    private int* Fields(int index) => (int*)(blocks.Pointer + (uint)index / Lanes.Count) + (uint)index % Lanes.Count;
}
