using Sparrow.Numerics;
using Sparrow.Window;

namespace Sparrow.Mapping;

/// <summary>
/// Lets keyframes that have left the window follow its later corrections. Marginalising a keyframe yields its optimum as
/// a linear function of those that stay; evaluating these functions from the last leaver back to the first gives what one
/// large adjustment of all keyframes would.
/// </summary>
internal sealed class Smoother(SlidingWindow window, Pool<FrameState> states, int memory)
{
    private const int Side = Unknowns.PerFrame;
    private readonly List<Leaver> leavers = new(memory + 1);
    private readonly Pool<Leaver> spare = new Pool<Leaver>(() => new(window.Capacity)).Filled(memory + 1);

    /// <summary>Remembers a keyframe that has just left, whose <paramref name="conditional"/> refers to the window as it is now.</summary>
    public void Add(FrameState state, ReadOnlySpan<double> conditional)
    {
        Leaver leaver = spare.Rent();
        leaver.Followed.Clear();
        foreach (Keyframe keyframe in window)
        {
            leaver.Followed.Add(keyframe.State);
        }

        leaver.State = state;
        conditional[..(Side * Unknowns.Of(window.Count))].CopyTo(leaver.Gains);

        // At the present increments the function must give the present estimate, which also knows the residuals that were dropped.
        state.Increment.CopyTo(leaver.Constant);
        AddFollowing(leaver, -1, leaver.Constant);
        leavers.Add(leaver);
        if (leavers.Count > memory)
        {
            ForgetOldest();
        }
    }

    public void Update()
    {
        Span<double> increment = stackalloc double[Side];
        for (int index = leavers.Count - 1; index >= 0; index--)
        {
            leavers[index].Constant.CopyTo(increment);
            AddFollowing(leavers[index], 1, increment);
            leavers[index].State.SetIncrement(increment);
        }
    }

    public void Clear()
    {
        while (leavers.Count > 0)
        {
            ForgetOldest();
        }
    }

    private void ForgetOldest()
    {
        leavers[0].State.Release(states);
        spare.Return(leavers[0]);
        leavers.RemoveAt(0);
    }

    private void AddFollowing(Leaver leaver, int sign, Span<double> increment)
    {
        for (int frame = -1, unknown = 0; frame < leaver.Followed.Count; frame++)
        {
            foreach (double moved in frame < 0 ? window.IntrinsicsIncrement : leaver.Followed[frame].Increment)
            {
                NormalEquations.AddScaled(increment, sign * moved, leaver.Gains.AsSpan(Side * unknown++, Side));
            }
        }
    }

    private sealed class Leaver(int frames)
    {
        public FrameState State { get; set; } = new();

        public List<FrameState> Followed { get; } = new(frames);

        public double[] Gains { get; } = new double[Side * Unknowns.Of(frames)];

        public double[] Constant { get; } = new double[Side];
    }
}
