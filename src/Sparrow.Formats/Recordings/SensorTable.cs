using System.Text.RegularExpressions;
using Sparrow.Formats.Text;

namespace Sparrow.Formats.Recordings;

/// <summary>What the rows of a sensor's file hold: a time, and then numbers.</summary>
/// <param name="Form">The columns, for messages.</param>
/// <param name="Names">For each column, a pattern of what a header calls it, in lower case and without punctuation.</param>
/// <param name="ToReading">From a stamp, the numbers, and the row's place for messages.</param>
internal sealed partial record SensorTable(string Form, string[] Names, Func<long, double[], string, Reading> ToReading)
{
    private const string Time = "time|stamp|sec|^t$";

    public static SensorTable Wheels { get; } = new(
        "seconds x y z qx qy qz qw",
        [Time, .. Axes("(t|p|pos|position)?", "xyz"), .. Axes("(q|quat|orientation)", "xyzw")],
        (stamp, numbers, source) => new WheelReading(stamp, PoseFile.ToPose(numbers, source)));

    public static SensorTable Imu { get; } = new(
        "seconds wx wy wz ax ay az",
        [Time, .. Axes("(w|wrss|g|gyr|gyro|omega|angularvelocity)", "xyz"), .. Axes("(a|arss|acc|accel|linearacceleration)", "xyz")],
        (stamp, row, _) => new InertialReading(stamp, new(row[0], row[1], row[2]), new(row[3], row[4], row[5])));

    /// <summary>A title may have a few numbers among its words.</summary>
    public bool IsHeading(TextLine line) => line.NumberCount < line.Fields.Length && 2 * line.NumberCount < Names.Length;

    /// <summary>Where each column is among a row's fields: as a header says, even one in a comment, or else in the usual order.</summary>
    public (int[] Places, int FieldCount) Arrange(TextFile start)
    {
        TextFile uncommented = start with { Content = Unit().Replace(CommentMark().Replace(start.Content, ""), "") };
        foreach (TextLine header in uncommented.Lines().TakeWhile(IsHeading).Reverse())
        {
            string[] names = Array.ConvertAll(header.Fields, name => string.Concat(name.Where(char.IsLetter)).ToLowerInvariant());
            int[] places = Array.ConvertAll(Names, pattern => Array.FindIndex(names, name => Regex.IsMatch(name, pattern)));
            if (!places.Contains(-1) && names.Length == start.Lines().SkipWhile(IsHeading).FirstOrDefault().Fields?.Length)
            {
                return (places, names.Length);
            }
        }

        return ([.. Enumerable.Range(0, Names.Length)], Names.Length);
    }

    private static IEnumerable<string> Axes(string quantity, string axes) => axes.Select(axis => $"^{quantity}{axis}$");

    [GeneratedRegex(@"^ *(#|%|//)+", RegexOptions.Multiline)]
    private static partial Regex CommentMark();

    [GeneratedRegex(@" ?[\[(][^\])\n]{0,20}[\])]")]
    private static partial Regex Unit();
}
