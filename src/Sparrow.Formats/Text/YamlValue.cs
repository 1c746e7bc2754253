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
    public YamlValue? Find(params string[] keys) =>
        keys.SelectMany(key => Entries.Where(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase))).FirstOrDefault().Value;

    public YamlValue Require(params string[] keys) => Find(keys) ?? throw Error($"'{keys[0]}' is missing");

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
