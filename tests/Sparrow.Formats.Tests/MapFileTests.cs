using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Sqlite;
using Sparrow.Formats.Maps;
using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Places.Graph;

namespace Sparrow.Formats.Tests;

public sealed class MapFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string File => folder["my site's #1 ü?.map"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AMapIsReadAsItWasWritten(int seed)
    {
        SavedMap site = AnyMap(seed);
        Save(site);

        SavedMap read = MapReader.Read(File);

        Assert.Equal(site.Places.Select(Describe), read.Places.Select(Describe));
        Assert.Equal(site.Links.Select(Describe), read.Links.Select(Describe));
        Assert.Equal(site.Constraints, read.Constraints);
        Assert.Equal(site.Origin, read.Origin);
        Assert.Equal([File], Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void AnyDamageGivesAnErrorOrChangesNothing()
    {
        Save(AnyMap(1));
        byte[] whole = System.IO.File.ReadAllBytes(File);
        string[] expected = [.. MapReader.Read(File).Places.Select(Describe)];
        int[] used = [.. Enumerable.Range(0, whole.Length).Where(at => whole[at] != 0)];
        Random random = new(1);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            damaged[Math.Min(used[random.Next(used.Length)], damaged.Length - 1)] ^= (byte)(1 << random.Next(8));
            System.IO.File.WriteAllBytes(File, damaged);
            try
            {
                Assert.Equal(expected, MapReader.Read(File).Places.Select(Describe));
            }
            catch (InputException error)
            {
                Assert.StartsWith(File, error.Message);
                refused++;
            }

            Assert.Equal(damaged, System.IO.File.ReadAllBytes(File));
        }

        Assert.InRange(refused, 200, 300);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "format version 2, and this Sparrow reads up to 1")]
    [InlineData("PRAGMA application_id = 0", "is not a Sparrow map")]
    [InlineData("UPDATE places SET x = x + 1 WHERE id = 1", "checksum")]
    [InlineData("UPDATE links SET first = 99", "row 0 of links has an impossible value")]
    [InlineData("UPDATE links SET covariance = zeroblob(392)", "row 0 of links has an impossible value")]
    [InlineData("UPDATE places SET scale = 'big'", "wrong type")]
    [InlineData("DELETE FROM places WHERE id = 1", "a row of places is missing")]
    [InlineData(
        "DROP TABLE site; CREATE VIEW site AS WITH RECURSIVE n(id) AS (SELECT 0 UNION SELECT id + 1 FROM n) SELECT id, 0 FROM n",
        "the table site is missing or altered")]
    public void AnAlteredFileIsRefusedWithTheCause(string change, string cause)
    {
        Save(AnyMap(1));
        using (SqliteConnection connection = MapFormat.Connect(File, isReadOnly: false))
        {
            connection.Open();
            using SqliteCommand command = new(change, connection);
            command.ExecuteNonQuery();
        }

        Assert.Contains(cause, Assert.Throws<InputException>(() => MapReader.Read(File)).Cause);
    }

    [Fact]
    public void WhatIsNoMapIsNamedForWhatItIs()
    {
        string Refusal(string path) => Assert.Throws<InputException>(() => MapReader.Read(path)).Cause;

        Assert.StartsWith("no such map", Refusal(File));
        Assert.StartsWith("is a folder", Refusal(folder.Root));
        Assert.StartsWith("is empty", Refusal(folder.Write("empty", "")));
        Assert.StartsWith("is not a Sparrow map", Refusal(folder.Write("map.yaml", "image: map.pgm")));
    }

    [Fact]
    public void OneProgramAtATimeBuildsAMap()
    {
        using (new MapFile(File))
        {
            Assert.Contains("another Sparrow", Assert.Throws<InputException>(() => new MapFile(File)).Cause);
        }

        Save(AnyMap(1));
    }

    [Fact]
    public void ALinkStaysALinkAndADraftThatAKillLeftIsReplaced()
    {
        System.IO.File.CreateSymbolicLink(File, folder["maps/real.map"]);
        folder.Write("maps/.real.map.draft", "half a map");
        folder.Write("maps/.real.map.lock", "");

        Save(AnyMap(1));

        Assert.NotNull(new FileInfo(File).LinkTarget);
        Assert.Equal([folder["maps/real.map"]], Directory.GetFiles(Path.Join(folder.Root, "maps")));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(-1)]
    public void AMapThatCannotBeWrittenOrReadBackLeavesTheEarlierOne(double scale)
    {
        Save(AnyMap(1));
        byte[] earlier = System.IO.File.ReadAllBytes(File);
        SavedMap unwritable = AnyMap(2);
        unwritable.Links[^1] = unwritable.Links[^1] with { FirstFromSecond = UncertainPose.Exact(new(Pose.Identity, scale)) };

        Assert.EndsWith("An earlier map is kept", Assert.Throws<InputException>(() => Save(unwritable)).Cause);

        Assert.Equal(earlier, System.IO.File.ReadAllBytes(File));
        Assert.Equal([File], Directory.GetFiles(folder.Root));
    }

    private static string Describe(SavedPlace place) =>
        $"{place with { Appearance = null, Points = [] }} {place.Appearance?.Camera} {place.Appearance?.TypicalInverseDepth} "
        + $"{string.Concat(place.Appearance?.Features ?? [])} {string.Concat(place.Points)}";

    private static string Describe(SavedLink link) =>
        $"{link.First} {link.Second} {link.Constraint} {link.FirstFromSecond.Mean} {string.Join(
            ' ', link.FirstFromSecond.Covariance.Enumerate())}";

    private static SavedMap AnyMap(int seed)
    {
        Random random = new(seed);
        Similarity AnyPose() => Similarity.FromStep([.. Enumerable.Range(0, Similarity.Size).Select(_ => random.NextDouble())]);
        Feature AnyFeature() =>
            new(new(new(random.Next(640), random.NextSingle()), 1.3f, new((ulong)random.NextInt64(), 2, 3, ulong.MaxValue)), 0.25f);
        SavedPlace AnyPlace(int number) => new(
            AnyPose(),
            Piece: number / 3,
            IsMetric: number > 0,
            Up: number % 2 == 0 ? null : AnyPose().Translation.Normalized(),
            InverseDepth: 0.5,
            number == 1 ? null : new(
                new(640, 480, 400, 401, 320.5, 240), [.. Enumerable.Range(0, 30 * number).Select(_ => AnyFeature())], 0.5),
            [.. Enumerable.Range(0, 9 * number).Select(_ => new MapPoint(random.NextSingle(), 2, 3, 200))]);
        SavedLink AnyLink(int number)
        {
            Matrix<double> root = Matrix<double>.Build.Random(Similarity.Size, Similarity.Size, random.Next());
            return new(number, number + 1, new(AnyPose(), root.TransposeAndMultiply(root)), number == 0 ? null : 1);
        }

        return new([.. Enumerable.Range(0, 4).Select(AnyPlace)], [AnyLink(0), AnyLink(1)], [new(false, 200), new(true, 75)], Origin: 2);
    }

    private void Save(SavedMap site)
    {
        using MapFile file = new(File);
        file.Save(site);
    }
}
