using Microsoft.Data.Sqlite;
using Sparrow.Formats;
using Sparrow.Formats.Recordings;
using Sparrow.Geometry;
using Sparrow.Ros.Bags;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Tests.Messages;

namespace Sparrow.Ros.Tests.Bags;

[Collection(nameof(WrittenBags))]
public sealed class BagRecordingTests(WrittenBags bags)
{
    private readonly List<string> warnings = [];

    [SkippableTheory]
    [InlineData("")]
    [InlineData("'chunks': 'zstd'")]
    [InlineData("'chunks': 'lz4'")]
    [InlineData("'storage': 'sqlite3'")]
    [InlineData("'chunks': 'none'")]
    [InlineData("'files': 12")]
    [InlineData("'compression': 'file'")]
    [InlineData("'compression': 'file', 'storage': 'sqlite3', 'files': 2")]
    [InlineData("'compression': 'message', 'storage': 'sqlite3'")]
    [InlineData("'compression': 'message', 'compressed': true, 'byTopic': true")]
    public void ABagReadsLikeTheFolderThatItWasMadeFrom(string options)
    {
        using SequenceFolder folder = new(bags.Sequence, new CallbackLogger(warnings.Add));
        using BagRecording bag = Open(bags.Write(options));

        Assert.Equal(WrittenBags.Describe(folder), WrittenBags.Describe(bag));
        Assert.Equal((folder.Calibration!.Sensor, folder.Calibration.Lens), (bag.Calibration!.Sensor, bag.Calibration.Lens));
        Assert.InRange(
            (folder.BaseFromCamera!.Value.Inverse() * bag.BaseFromCamera!.Value * new Vector3d(0, 0, 1)).Z, 1 - 1e-12, 1 + 1e-12);
        Assert.Equal(folder.BaseFromCamera.Value.Translation, bag.BaseFromCamera.Value.Translation);
        Assert.InRange((folder.ImuFromCamera!.Value.Inverse() * bag.ImuFromCamera!.Value * new Vector3d(0, 0, 1)).Z, 1 - 1e-9, 1 + 1e-9);
        Assert.Equal(WrittenBags.Frames, bag.FrameCount);
        Assert.Empty(warnings);
    }

    [SkippableTheory]
    [InlineData("", "bag_0.mcap")]
    [InlineData("", "metadata.yaml")]
    [InlineData("'storage': 'sqlite3'", "bag_0.db3")]
    public void OneFileStandsForItsBag(string options, string name)
    {
        string path = Path.Combine(bags.Write(options), name);

        Assert.True(BagFiles.IsBag(path));
        Assert.Equal(AllFrames(), Frames(path));
        Assert.Empty(warnings);
    }

    [SkippableTheory]
    [InlineData("")]
    [InlineData("'chunks': 'zstd'")]
    [InlineData("'chunks': 'lz4'")]
    [InlineData("'storage': 'sqlite3'")]
    public void ABagCutByAPowerLossGivesWhatIsWholeAndSaysSo(string options)
    {
        string bag = bags.Write(options), file = Directory.GetFiles(bag, "bag_0.*").Single();
        File.Delete(Path.Combine(bag, "metadata.yaml"));
        File.WriteAllBytes(file, File.ReadAllBytes(file)[..(int)(0.6 * new FileInfo(file).Length)]);

        string[] frames = Frames(bag);

        Assert.InRange(frames.Length, 10, 16);
        Assert.Equal(AllFrames()[..(frames.Length - 1)], frames[..^1]);
        Assert.Single(warnings, warning => warning.StartsWith($"{file}: is cut short", StringComparison.Ordinal));
    }

    [SkippableTheory]
    [InlineData(512)]
    [InlineData(4096)]
    [InlineData(65536)]
    public void RowsOfACutDatabaseAreFoundWithoutTheTreeAboveThem(int pageSize)
    {
        string bag = bags.Write("'storage': 'sqlite3'"), file = Path.Combine(bag, "bag_0.db3");
        long length;
        using (SqliteConnection database = Connect(bag))
        {
            Execute(database, $"PRAGMA page_size = {pageSize}; VACUUM");
            length = new FileInfo(file).Length;

            // With the two smaller sizes of page, the tree gets a new level, which lies after the cut.
            Execute(database, "INSERT INTO messages SELECT NULL, 0, 0, zeroblob(2500) FROM messages, (SELECT id FROM messages LIMIT 10)");
        }

        File.WriteAllBytes(file, File.ReadAllBytes(file)[..(int)(length + pageSize)]);

        Assert.Equal(AllFrames(), Frames(bag));
        Assert.Equal([$"{file}: is cut short or damaged; using the messages that are whole"], warnings);
    }

    [SkippableFact]
    public void SplitFilesKeepTheirOrderWithoutMetadataAndAnEmptyLastOneIsSkipped()
    {
        string bag = bags.Write("'files': 12");
        File.Delete(Path.Combine(bag, "metadata.yaml"));
        File.WriteAllBytes(Path.Combine(bag, "bag_12.mcap"), []);

        Assert.Equal(AllFrames(), Frames(bag));
        Assert.Contains($"{bag}/bag_12.mcap: is empty; skipped", warnings);
    }

    [SkippableFact]
    public void AMissingSplitIsNamed()
    {
        string bag = bags.Write("'files': 12");
        File.Delete(Path.Combine(bag, "bag_5.mcap"));

        Assert.Equal(WrittenBags.Frames - 2, Frames(bag).Length);
        Assert.Equal([$"{bag}/bag_5.mcap: is listed in metadata.yaml, but missing"], warnings);
    }

    [SkippableFact]
    public void AChunkWithAWrongChecksumIsSkippedAndTheRestIsRead()
    {
        string file = Path.Combine(bags.Write(""), "bag_0.mcap");
        byte[] bytes = File.ReadAllBytes(file);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(file, bytes);

        string[] frames = Frames(file);

        Assert.InRange(frames.Length, WrittenBags.Frames - 4, WrittenBags.Frames - 1);
        Assert.Equal(AllFrames()[^1], frames[^1]);
        Assert.Equal([$"{file}: a chunk is skipped: its size or checksum is wrong"], warnings);
    }

    [SkippableFact]
    public void MalformedImagesAreCountedAndSkipped()
    {
        string bag = bags.Write("'storage': 'sqlite3'");
        using (SqliteConnection database = Connect(bag))
        {
            Execute(database,
                "UPDATE messages SET data = substr(data, 1, 99) WHERE id IN (SELECT id FROM messages WHERE length(data) > 5000 LIMIT 3)");
        }

        Assert.Equal(AllFrames()[3..], Frames(bag));
        Assert.Equal([$"{bag}, topic /camera/image_raw: the message is cut short; skipped",
            $"{bag}, topic /camera/image_raw: 3 messages were skipped"], warnings);
    }

    [SkippableTheory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheSharedDiagnosticsAreTheExposuresIfThisCameraReportsThere(bool reports)
    {
        string bag = bags.Write("'storage': 'sqlite3'");
        using SequenceFolder folder = new(bags.Sequence, new CallbackLogger(warnings.Add));
        FrameReading[] frames = [.. folder.Read().OfType<FrameReading>()];
        using (SqliteConnection database = Connect(bag))
        {
            const string Topic = "(SELECT id FROM topics WHERE name = '/diagnostics')";
            Execute(database, "UPDATE topics SET name = '/diagnostics' WHERE name = '/camera/metadata'");
            Execute(database, $"DELETE FROM messages WHERE topic_id = {Topic} AND NOT {reports}");
            void Report(long stamp, byte[] array) =>
                Execute(database, $"INSERT INTO messages VALUES (NULL, {Topic}, {stamp + 9_000_000}, x'{Convert.ToHexString(array)}')");
            foreach (long stamp in frames.Select(frame => frame.Stamp))
            {
                Report(stamp, HandWritten.Libcamera(stamp, ["Voltage", "12"], frame: ""));
                Report(stamp, HandWritten.Libcamera(stamp, ["ExposureTime", "77"], frame: "rear"));
            }
        }

        using BagRecording shared = Open(bag);

        Assert.Equal(reports ? "/diagnostics" : null, shared.Sources.Exposure);
        Assert.Equal(
            frames.Select(frame => reports ? frame.Exposure : 0), shared.Read().OfType<FrameReading>().Select(frame => frame.Exposure));
        Assert.Empty(warnings);
    }

    [SkippableFact]
    public void RowsSlightlyOutOfOrderReadAsInOrder()
    {
        string bag = bags.Write("'storage': 'sqlite3'");
        using (SqliteConnection database = Connect(bag))
        {
            Execute(database, "UPDATE messages SET id = 1000 + 20 * (id / 20) + 19 - id % 20");
        }

        using SequenceFolder folder = new(bags.Sequence, new CallbackLogger(warnings.Add));
        using BagRecording shuffled = Open(bag);

        Assert.Equal(WrittenBags.Describe(folder), WrittenBags.Describe(shuffled));
        Assert.Empty(warnings);
    }

    [SkippableTheory]
    [InlineData("0000000000000000", nameof(Stamping.Zero))]
    [InlineData("0700000000000000", nameof(Stamping.Constant))]
    public void StampsThatNeverChangeGiveWayToTheTimeOfRecording(string stamp, string stamping)
    {
        string bag = bags.Write("'storage': 'sqlite3'");
        using (SqliteConnection database = Connect(bag))
        {
            Execute(database, $"UPDATE messages SET data = unhex('00010000{stamp}' || hex(substr(data, 13))) WHERE length(data) > 5000");
        }

        using SequenceFolder folder = new(bags.Sequence, new CallbackLogger(warnings.Add));
        using BagRecording unstamped = Open(bag);

        Assert.Equal(stamping, $"{unstamped.Sources.Stamping}");
        Assert.Equal(
            folder.Read().OfType<FrameReading>().Select(frame => frame.Stamp + 5_000_000),
            unstamped.Read().OfType<FrameReading>().Select(frame => frame.Stamp));
    }

    [SkippableFact]
    public void AMessageOverTheLimitIsNamedAsThat()
    {
        string bag = bags.Write("'storage': 'sqlite3'");
        using (SqliteConnection database = Connect(bag))
        {
            const string LastImage = "SELECT max(id) FROM messages WHERE length(data) > 5000";
            Execute(database, $"UPDATE messages SET data = zeroblob({CdrReader.MaxMessageSize + 1}) WHERE id = ({LastImage})");
        }

        Assert.Equal(AllFrames()[..^1], Frames(bag));
        Assert.Contains("topic /camera/image_raw: the message is over the limit of 64 MiB", Assert.Single(warnings));
    }

    [SkippableFact]
    public void WhatADeadRecorderLeftInItsWriteAheadLogIsRead()
    {
        string live = bags.Write("'storage': 'sqlite3'"), left = bags.Write("'storage': 'sqlite3'");
        using (SqliteConnection database = Connect(live))
        {
            Execute(database, "PRAGMA journal_mode = WAL; INSERT INTO messages SELECT NULL, topic_id, timestamp, data FROM messages");
            File.Copy(Path.Combine(live, "bag_0.db3"), Path.Combine(left, "bag_0.db3"), overwrite: true);
            File.Copy(Path.Combine(live, "bag_0.db3-wal"), Path.Combine(left, "bag_0.db3-wal"));
        }

        using BagRecording bag = Open(left);

        Assert.Equal(2 * WrittenBags.Frames, bag.FrameCount);
    }

    [SkippableFact]
    public void OfTwoCamerasTheUserChoosesOne()
    {
        string bag = bags.Write("'cameras': ['/left', '/right']");

        InputException error = Assert.Throws<InputException>(() => Open(bag));

        Assert.Equal($"{bag}: has several image topics; choose one with --topic: /left/image_raw, /right/image_raw", error.Message);
        Assert.Equal(AllFrames(), Frames(bag, "right/image_raw"));
    }

    [SkippableTheory]
    [InlineData("#ROSBAG V2.0\n", "is a ROS 1 bag")]
    [InlineData("version https://git-lfs", "is neither an MCAP nor an SQLite file")]
    [InlineData("SQLite format 3\0 and no more", "cannot be read as a bag")]
    public void WhatIsNoBagIsNamed(string content, string cause)
    {
        string file = Path.Combine(bags.Write(""), "bag_0.mcap");
        File.WriteAllText(file, content);

        Assert.StartsWith($"{file}: {cause}", Assert.Throws<InputException>(() => Open(file)).Message);
    }

    private static SqliteConnection Connect(string bag)
    {
        SqliteConnection database = new($"Data Source={bag}/bag_0.db3;Pooling=False");
        database.Open();
        return database;
    }

    private static void Execute(SqliteConnection database, string sql)
    {
        using SqliteCommand command = new(sql, database);
        command.ExecuteNonQuery();
    }

    private static string[] FramesOf(IRecording recording)
    {
        using (recording)
        {
            return [.. WrittenBags.Describe(recording).Where(line => line.StartsWith("frame", StringComparison.Ordinal))];
        }
    }

    private BagRecording Open(string path, params string[] topics) => new(path, topics, "base_link", warnings.Add);

    private string[] Frames(string path, params string[] topics) => FramesOf(Open(path, topics));

    private string[] AllFrames() => FramesOf(new SequenceFolder(bags.Sequence, new CallbackLogger(warnings.Add)));
}
