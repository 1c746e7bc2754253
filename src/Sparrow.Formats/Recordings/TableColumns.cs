using System.Text.RegularExpressions;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>The columns of a table of numbers, which a header may put in another order.</summary>
/// <param name="Form">Their usual order, for messages.</param>
/// <param name="Names">For each, a pattern of what a header calls it, in lower case and without punctuation.</param>
internal sealed partial record TableColumns(string Form, string[] Names)
{
    public static TableColumns Pose { get; } =
        new("x y z qx qy qz qw", [.. Axes("(t|p|pos|position)?", "xyz"), .. Axes("(q|quat|orientation)", "xyzw")]);

    public static TableColumns Imu { get; } = new(
        "wx wy wz ax ay az",
        [.. Axes("(w|wrss|g|gyr|gyro|omega|angularvelocity)", "xyz"), .. Axes("(a|arss|acc|accel|linearacceleration)", "xyz")]);

    public TableColumns AfterTime() => new($"seconds {Form}", ["time|stamp|sec|^t$", .. Names]);

    /// <summary>A title may have a few numbers among its words.</summary>
    public bool IsHeading(TextLine line) => line.NumberCount < line.Fields.Length && 2 * line.NumberCount < Names.Length;

    /// <summary>Where each column is among a row's fields: as a header says, even one in a comment, or else in the usual order.</summary>
    public (int[] Places, int FieldCount) Arrange(TextFile start)
    {
        int? fieldCount = start.Lines().SkipWhile(IsHeading).FirstOrDefault().Fields?.Length;
        TextFile uncommented = start with { Content = CommentMarkOrUnit().Replace(start.Content, "") };
        foreach (TextLine header in uncommented.Lines().TakeWhile(IsHeading).Reverse())
        {
            string[] names = Array.ConvertAll(header.Fields, name => string.Concat(name.Where(char.IsLetter)).ToLowerInvariant());
            int[] places = Array.ConvertAll(Names, pattern => Array.FindIndex(names, name => Regex.IsMatch(name, pattern)));
            if (!places.Contains(-1) && names.Length == fieldCount)
            {
                return (places, names.Length);
            }
        }

        return ([.. Enumerable.Range(0, Names.Length)], Names.Length);
    }

    private static IEnumerable<string> Axes(string quantity, string axes) => axes.Select(axis => $"^{quantity}{axis}$");

    [GeneratedRegex(@"#|%|//| ?[\[(][^\])\n]{0,20}[\])]")]
    private static partial Regex CommentMarkOrUnit();
}
