namespace Sparrow.Formats.Text;

/// <summary>A scalar, list or map of a YAML file, which knows where it stood.</summary>
/// <param name="Source">The file and the line's number, for messages.</param>
internal sealed record YamlValue(string Source)
{
    /// <summary>Null for a list or a map.</summary>
    public string? Scalar { get; init; }

    public IReadOnlyList<YamlValue> Items { get; init; } = [];

    public IReadOnlyList<(string Key, YamlValue Value)> Entries { get; init; } = [];

    /// <summary>The value of the first of these keys that the map has, in any case of letters.</summary>
    /// <exception cref="InputException">The key is given twice, with different values.</exception>
    public YamlValue? Find(params string[] keys)
    {
        (string key, YamlValue? value) = keys
            .SelectMany(wanted => Entries.Where(entry => entry.Key.Equals(wanted, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault();
        YamlValue? rival = Entries.Where(entry => entry.Key == key).Select(entry => entry.Value).Skip(1)
            .FirstOrDefault(other => other.Scalar is null || other.Scalar != value.Scalar);
        return rival is null ? value : throw rival.Error($"{Numbers.Quote(key)} is given twice");
    }

    public YamlValue Require(params string[] keys) => Find(keys) ?? throw Error($"'{keys[0]}' is missing");

    /// <summary>The first map that has one of these keys: this one, or one at any depth below it.</summary>
    public YamlValue? MapWith(params string[] keys) =>
        Entries.Any(entry => keys.Contains(entry.Key, StringComparer.OrdinalIgnoreCase))
            ? this
            : Items.Concat(Entries.Select(entry => entry.Value))
                .Select(child => child.MapWith(keys))
                .FirstOrDefault(map => map is not null);

    /// <summary>The keys under a name as one map, whether they are nested below it or written as <c>name.key</c>.</summary>
    public YamlValue Group(string name)
    {
        string prefix = name + ".";
        IEnumerable<(string, YamlValue)> dotted = Entries
            .Where(entry => entry.Key.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .Select(entry => (entry.Key[prefix.Length..], entry.Value));
        YamlValue? nested = Find(name);
        return new((nested ?? this).Source) { Entries = [.. nested?.Entries ?? [], .. dotted] };
    }

    public string Text() => Scalar ?? throw Error("expected one word");

    /// <summary>The number under each of these keys.</summary>
    public double[] NumbersOf(params string[] keys) => Array.ConvertAll(keys, key => Require(key).Number());

    /// <summary>The same, with 0 for a key that is left out.</summary>
    public double[] NumbersOrZeros(params string[] keys) => Array.ConvertAll(keys, key => Find(key)?.Number() ?? 0);

    public double Number() => Numbers.Finite(Scalar ?? throw Error("expected one number"), Source);

    /// <summary>The numbers of a list, of a list of rows, or of a matrix as OpenCV and ROS write it.</summary>
    public double[] AllNumbers()
    {
        if (Entries.Count == 0)
        {
            return Scalar is null ? [.. Items.SelectMany(item => item.AllNumbers())] : [Number()];
        }

        YamlValue data = Require("data");
        double[] numbers = data.AllNumbers();
        double? stated = Find("rows")?.Number() * Find("cols")?.Number();

        // ROS's own calibrator has written "cols: 5" above lists of four and of eight.
        return stated is null or 5 || stated == numbers.Length
            ? numbers
            : throw data.Error($"expected {stated} numbers, found {numbers.Length}");
    }

    public double[] AllNumbers(int count)
    {
        double[] numbers = AllNumbers();
        return numbers.Length == count ? numbers : throw Error($"expected {count} numbers, found {numbers.Length}");
    }

    public InputException Error(string cause) => new(Source, cause);
}
