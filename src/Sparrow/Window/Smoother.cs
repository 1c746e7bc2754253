using Sparrow.Images;
using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>
/// A fixed-lag smoother: it lets keyframes that have left the window follow its later corrections. Marginalising a keyframe yields
/// its optimum as a linear function of those that stay; evaluating these functions from the last to leave back to the first
/// gives what one large adjustment of all keyframes would.
/// </summary>
internal sealed class Smoother
{
    private const int Side = Unknowns.PerFrame;

    private readonly SlidingWindow window;
    private readonly int memory;
    private readonly List<Conditional> conditionals;
    private readonly Pool<Conditional> spareConditionals;
    private readonly Pool<FrameState> spareStates;

    /// <param name="window">The window to follow.</param>
    /// <param name="memory">How many of the keyframes that have left follow it.</param>
    public Smoother(SlidingWindow window, int memory)
    {
        this.window = window;
        this.memory = memory;
        conditionals = new(memory + 1);
        spareConditionals = new Pool<Conditional>(() => new(window.Capacity)).Filled(memory + 1);
        spareStates = new Pool<FrameState>(() => new()).Filled(memory + 1 + window.Capacity);
    }

    /// <summary>How many keyframes that have left it remembers now.</summary>
    public int Count => conditionals.Count;

    /// <summary>One of them, as of the last <see cref="Update"/>.</summary>
    public FrameState this[int index] => conditionals[index].State;

    /// <summary>A state for a new keyframe. It outlives the keyframe's time in the window, which is why the smoother owns it.</summary>
    public FrameState NewState(RelativeState fromWorld)
    {
        FrameState state = spareStates.Rent();
        state.Reset(fromWorld);
        return state;
    }

    /// <summary>Remembers a keyframe that has just left, whose <paramref name="gains"/> refer to the window as it is now.</summary>
    public void Add(FrameState state, ReadOnlySpan<double> gains)
    {
        Conditional conditional = spareConditionals.Rent();
        conditional.State = state;
        conditional.Parents.Clear();
        foreach (Keyframe keyframe in window)
        {
            conditional.Parents.Add(keyframe.State);
        }

        gains[..(Side * Unknowns.Of(window.Count))].CopyTo(conditional.Gains);

        // At the present increments the function must give the present estimate, which also knows the residuals that were dropped.
        state.Increment.CopyTo(conditional.Constant);
        AddLinearPart(conditional, -1, conditional.Constant);
        conditionals.Add(conditional);
        if (conditionals.Count > memory)
        {
            ForgetOldest();
        }
    }

    public void Update()
    {
        Span<double> increment = stackalloc double[Side];
        for (int index = conditionals.Count - 1; index >= 0; index--)
        {
            Conditional conditional = conditionals[index];
            conditional.Constant.CopyTo(increment);
            AddLinearPart(conditional, 1, increment);
            conditional.State.SetIncrement(increment);
        }
    }

    /// <summary>Takes back all states, the window's too, which must be cleared next.</summary>
    public void Clear()
    {
        while (conditionals.Count > 0)
        {
            ForgetOldest();
        }

        foreach (Keyframe keyframe in window)
        {
            spareStates.Return(keyframe.State);
        }
    }

    private static void AddColumns(ReadOnlySpan<double> gains, int sign, ReadOnlySpan<double> increments, Span<double> sum)
    {
        for (int unknown = 0; unknown < increments.Length; unknown++)
        {
            NormalEquations.AddScaled(sum, sign * increments[unknown], gains.Slice(Side * unknown, Side));
        }
    }

    private void ForgetOldest()
    {
        spareStates.Return(conditionals[0].State);
        spareConditionals.Return(conditionals[0]);
        conditionals.RemoveAt(0);
    }

    private void AddLinearPart(Conditional conditional, int sign, Span<double> increment)
    {
        AddColumns(conditional.Gains, sign, window.Shared, increment);
        for (int parent = 0; parent < conditional.Parents.Count; parent++)
        {
            AddColumns(conditional.Gains.AsSpan(Side * Unknowns.Of(parent)), sign, conditional.Parents[parent].Increment, increment);
        }
    }

    /// <summary>A keyframe's increment is a constant, plus gains times the shared unknowns and its parents' increments.</summary>
    private sealed class Conditional(int frames)
    {
        public FrameState State { get; set; } = new();

        public List<FrameState> Parents { get; } = new(frames);

        public double[] Gains { get; } = new double[Side * Unknowns.Of(frames)];

        public double[] Constant { get; } = new double[Side];
    }
}
