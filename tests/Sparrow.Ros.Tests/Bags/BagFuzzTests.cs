using Microsoft.Extensions.Logging.Abstractions;
using Sparrow.Formats;
using Sparrow.Ros.Bags;
using Sparrow.Ros.Tools;

namespace Sparrow.Ros.Tests.Bags;

[Collection(nameof(WrittenBags))]
public sealed class BagFuzzTests(WrittenBags bags)
{
    private static readonly int Cases = 150 * Messages.FuzzTests.Effort;

    [SkippableTheory]
    [InlineData("")]
    [InlineData("'chunks': 'none'")]
    [InlineData("'chunks': 'zstd'")]
    [InlineData("'chunks': 'lz4'")]
    [InlineData("'compression': 'file'")]
    [InlineData("'storage': 'sqlite3'")]
    [InlineData("'compression': 'message', 'storage': 'sqlite3'")]
    public void ADamagedBagIsReadOrRefusedInLittleMemory(string options)
    {
        string file = Directory.GetFiles(bags.Write(options), "bag_0.*").Single();
        byte[] original = File.ReadAllBytes(file);
        int read = 0;
        for (int seed = 0; seed < Cases; seed++)
        {
            File.WriteAllBytes(file, Damage(original, new Random(seed)));
            long before = GC.GetAllocatedBytesForCurrentThread();

            Exception? error = Record.Exception(() => ReadAll(file));

            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 64 << 20);
            read += error is null ? 1 : 0;
        }

        Assert.InRange(read, Cases / 10, Cases - 1);
    }

    private static void ReadAll(string file)
    {
        using BagRecording bag = new(file, [], "base_link", _ => { });
        _ = bag.Calibration;
        RecordingCheck check = new(file, bag, ScaleSource.Auto, new(), NullLogger.Instance);
        check.Begin("base_link", bag.ImuFromCamera);
        foreach (Reading reading in bag.Read())
        {
            check.Add(reading);
        }

        check.End();
    }

    /// <summary>Most of a bag is pixels, so half of the damage goes to its two ends, where the structure is.</summary>
    private static byte[] Damage(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int left = random.Next(1, 5); left > 0; left--)
        {
            int at = random.Next(4) switch
            {
                0 => random.Next(400),
                1 => bytes.Length - 9 - random.Next(3000),
                _ =>
                random.Next(bytes.Length - 8)
            };
            Span<byte> field = bytes.AsSpan(at, 1 << random.Next(4));
            field.Fill(random.Next(3) switch { 0 => (byte)0, 1 => (byte)255, _ => (byte)random.Next(256) });
        }

        return random.Next(3) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }
}
