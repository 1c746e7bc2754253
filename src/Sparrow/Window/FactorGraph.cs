using Sparrow.Numerics;

namespace Sparrow.Window;

/// <summary>The window's factors other than the photometric ones. Each kind has a list of its own, so that none is boxed.</summary>
internal sealed class FactorGraph(SlidingWindow window)
{
    private readonly List<IFactorList> kinds = [];

    private interface IFactorList
    {
        void Linearize(SlidingWindow window, NormalEquations system, bool onlyLeaving);

        void Remove(Keyframe keyframe);
    }

    /// <summary>Adds a factor between two keyframes of the window. It enters the marginal prior when either leaves.</summary>
    public void Add<TFactor>(in TFactor factor, Keyframe earlier, Keyframe later)
        where TFactor : struct, IFactor => ListOf<TFactor>().Add(new(factor, earlier, later));

    /// <summary>Adds every factor to a system of the window's unknowns, about the current estimate.</summary>
    public void Linearize(NormalEquations system)
    {
        foreach (IFactorList kind in kinds)
        {
            kind.Linearize(window, system, onlyLeaving: false);
        }
    }

    /// <summary>The same for the factors of keyframes that are about to leave.</summary>
    public void LinearizeLeaving(NormalEquations system)
    {
        foreach (IFactorList kind in kinds)
        {
            kind.Linearize(window, system, onlyLeaving: true);
        }
    }

    /// <summary>Forgets a keyframe's factors.</summary>
    public void Remove(Keyframe keyframe)
    {
        foreach (IFactorList kind in kinds)
        {
            kind.Remove(keyframe);
        }
    }

    private FactorList<TFactor> ListOf<TFactor>()
        where TFactor : struct, IFactor
    {
        foreach (IFactorList kind in kinds)
        {
            if (kind is FactorList<TFactor> found)
            {
                return found;
            }
        }

        FactorList<TFactor> made = new() { Capacity = window.Capacity };
        kinds.Add(made);
        return made;
    }

    private readonly record struct Edge<TFactor>(TFactor Factor, Keyframe Earlier, Keyframe Later);

    private sealed class FactorList<TFactor> : List<Edge<TFactor>>, IFactorList
        where TFactor : struct, IFactor
    {
        public void Linearize(SlidingWindow window, NormalEquations system, bool onlyLeaving)
        {
            foreach (Edge<TFactor> edge in this)
            {
                if (!onlyLeaving || edge.Earlier.IsLeaving || edge.Later.IsLeaving)
                {
                    Linearize(edge, window, system);
                }
            }
        }

        public void Remove(Keyframe keyframe)
        {
            for (int index = Count - 1; index >= 0; index--)
            {
                if (this[index].Earlier == keyframe || this[index].Later == keyframe)
                {
                    RemoveAt(index);
                }
            }
        }

        /// <summary>The residual is that of the current estimate and the Jacobian that of the first, as for photometric ones.</summary>
        private static void Linearize(in Edge<TFactor> edge, SlidingWindow window, NormalEquations system)
        {
            TFactor factor = edge.Factor;
            FrameState earlier = edge.Earlier.State;
            FrameState later = edge.Later.State;
            Span<double> residual = stackalloc double[factor.Rows];
            FactorJacobian jacobian = new(stackalloc double[factor.Rows * FactorJacobian.Columns]);
            factor.Residual(new(earlier.FromWorld, later.FromWorld, window.Shared), residual);
            factor.Jacobian(new(earlier.FirstEstimate, later.FirstEstimate, window.Shared), jacobian);

            Span<double> wholeRow = stackalloc double[system.Size];
            for (int row = 0; row < factor.Rows; row++)
            {
                jacobian.ByShared(row).CopyTo(wholeRow);
                jacobian.ByEarlier(row).CopyTo(wholeRow[Unknowns.Of(window.IndexOf(edge.Earlier))..]);
                jacobian.ByLater(row).CopyTo(wholeRow[Unknowns.Of(window.IndexOf(edge.Later))..]);
                system.AddSparseResidual(factor.Weight(row), residual[row], wholeRow);
            }
        }
    }
}
