namespace Sparrow.Formats.Recordings;

/// <summary>What the rows of a sensor's file hold.</summary>
/// <param name="Columns">A time, and then numbers.</param>
/// <param name="ToReading">From the stamp, the numbers, and the row's place for messages.</param>
internal sealed record SensorTable(TableColumns Columns, Func<long, double[], string, Reading> ToReading)
{
    public static SensorTable Wheels { get; } = new(
        TableColumns.Pose.AfterTime(), (stamp, numbers, source) => new WheelReading(stamp, PoseFile.ToPose(numbers, source)));

    public static SensorTable Imu { get; } = new(
        TableColumns.Imu.AfterTime(),
        (stamp, row, _) => new InertialReading(stamp, new(row[0], row[1], row[2]), new(row[3], row[4], row[5])));
}
