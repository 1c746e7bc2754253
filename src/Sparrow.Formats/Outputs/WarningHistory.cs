namespace Sparrow.Formats.Outputs;

/// <summary>Every warning that a run has had, once under each title, with its latest text. Any thread may use it.</summary>
internal sealed class WarningHistory
{
    private readonly OrderedDictionary<string, SensorWarning> byTitle = [];

    public IReadOnlyList<SensorWarning> All
    {
        get
        {
            lock (byTitle)
            {
                return [.. byTitle.Values];
            }
        }
    }

    /// <summary>Returns whether the title is new.</summary>
    public bool Add(SensorWarning warning)
    {
        lock (byTitle)
        {
            bool isNew = !byTitle.ContainsKey(warning.Title);
            byTitle[warning.Title] = warning;
            return isNew;
        }
    }

    public void Add(IReadOnlyList<SensorWarning> warnings)
    {
        // By index, since an enumerator would be garbage at every frame.
        for (int index = 0; index < warnings.Count; index++)
        {
            Add(warnings[index]);
        }
    }
}
