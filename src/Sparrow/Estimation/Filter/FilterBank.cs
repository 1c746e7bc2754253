using Sparrow.Numerics;

namespace Sparrow.Estimation.Filter;

/// <summary>
/// Multiple-model estimation. Each measurement splits each hypothesis into one that accepts it and one that rejects it. Of those that
/// now reject the same sensors only the cheapest survives, as in Viterbi's algorithm. So a fault is weighed over all its frames, and a
/// rejected sensor is tried again in every frame.
/// </summary>
/// <param name="costs">Of faults.</param>
/// <param name="spare">Hypotheses that are not in use.</param>
internal sealed class FilterBank(FaultCosts costs, Pool<Hypothesis> spare)
{
    /// <summary>The cheapest is the first.</summary>
    private List<Hypothesis> hypotheses = [];
    private List<Hypothesis> survivors = [];

    public Hypothesis MostLikely => hypotheses[0];

    /// <summary>A hypothesis this far behind is dropped. One that has just rejected any one sensor is not.</summary>
    private double Beam => costs.CameraInDeepScene + 1.2 * costs.Switch;

    public List<Hypothesis>.Enumerator GetEnumerator() => hypotheses.GetEnumerator();

    /// <summary>Leaves one hypothesis: the most likely one, or a new one that the caller must fill.</summary>
    public Hypothesis Collapse()
    {
        Resize(1);
        return MostLikely;
    }

    public void Clear() => Resize(0);

    public void CopyFrom(FilterBank other)
    {
        Resize(other.hypotheses.Count);
        for (int index = 0; index < hypotheses.Count; index++)
        {
            hypotheses[index].CopyFrom(other.hypotheses[index]);
        }
    }

    /// <summary>Tests a measurement in each hypothesis, and keeps the likely outcomes.</summary>
    public void Update<T>(in T update)
        where T : struct, ISensorUpdate
    {
        double limit = double.PositiveInfinity;
        foreach (Hypothesis hypothesis in hypotheses)
        {
            Price(hypothesis, update);
            limit = Math.Min(limit, Math.Min(hypothesis.CostIfAccepted, hypothesis.CostIfRejected) + Beam);
        }

        Merge(update.Sensor);
        foreach (Hypothesis hypothesis in hypotheses)
        {
            Split(hypothesis, update, limit);
        }

        (hypotheses, survivors) = (survivors, hypotheses);
        survivors.Clear();
        Rank();
    }

    /// <summary>Sorts the hypotheses after their costs have changed.</summary>
    public void Rank()
    {
        hypotheses.Sort(static (a, b) => (a.Status.Cost, (int)a.Status.Rejected).CompareTo((b.Status.Cost, (int)b.Status.Rejected)));
        double least = MostLikely.Status.Cost;
        foreach (Hypothesis hypothesis in hypotheses)
        {
            hypothesis.Status.Cost -= least;
        }
    }

    private void Price<T>(Hypothesis hypothesis, in T update)
        where T : struct, ISensorUpdate
    {
        double cost = hypothesis.Status.Cost;
        if (update.Test(hypothesis) is not { } chiSquare)
        {
            hypothesis.ChiSquare = double.NaN;
            hypothesis.CostIfAccepted = cost;
            hypothesis.CostIfRejected = double.PositiveInfinity;
            return;
        }

        bool wasRejected = hypothesis.Rejects(update.Sensor);
        chiSquare = double.IsNaN(chiSquare) ? double.PositiveInfinity : chiSquare;
        hypothesis.ChiSquare = chiSquare;
        hypothesis.CostIfAccepted = cost + chiSquare + (wasRejected ? costs.Switch : 0);
        hypothesis.CostIfRejected = cost + update.RejectionCost(hypothesis) + (wasRejected ? 0 : costs.Switch);
    }

    /// <summary>Of two hypotheses that differ only in this sensor, the dearer way to each outcome is closed.</summary>
    private void Merge(SensorSet sensor)
    {
        for (int index = 0; index < hypotheses.Count; index++)
        {
            for (int other = 0; other < index; other++)
            {
                Hypothesis a = hypotheses[other];
                Hypothesis b = hypotheses[index];
                if ((a.Status.Rejected | sensor) == (b.Status.Rejected | sensor))
                {
                    (a.CostIfAccepted <= b.CostIfAccepted ? b : a).CostIfAccepted = double.PositiveInfinity;
                    (a.CostIfRejected <= b.CostIfRejected ? b : a).CostIfRejected = double.PositiveInfinity;
                }
            }
        }
    }

    private void Split<T>(Hypothesis hypothesis, in T update, double limit)
        where T : struct, ISensorUpdate
    {
        bool accepts = hypothesis.CostIfAccepted < limit;
        if (hypothesis.CostIfRejected < limit)
        {
            Hypothesis rejecting = spare.Rent();
            rejecting.CopyFrom(hypothesis);
            rejecting.Status.Cost = hypothesis.CostIfRejected;
            update.Reject(rejecting);
            rejecting.Status.Rejected |= update.Sensor;
            survivors.Add(rejecting);
        }

        if (!accepts)
        {
            spare.Return(hypothesis);
            return;
        }

        hypothesis.Status.Cost = hypothesis.CostIfAccepted;
        hypothesis.Status.Rejected &= ~update.Sensor;
        if (!double.IsNaN(hypothesis.ChiSquare))
        {
            hypothesis.Status.Accepted |= update.Sensor;
            update.Accept(hypothesis);
        }

        survivors.Add(hypothesis);
    }

    private void Resize(int count)
    {
        while (hypotheses.Count > count)
        {
            spare.Return(hypotheses[^1]);
            hypotheses.RemoveAt(hypotheses.Count - 1);
        }

        while (hypotheses.Count < count)
        {
            hypotheses.Add(spare.Rent());
        }
    }
}
