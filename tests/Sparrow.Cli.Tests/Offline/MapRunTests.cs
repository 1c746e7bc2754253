using System.Text.Json.Nodes;
using Sparrow.Formats.Maps;
using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Simulation;

namespace Sparrow.Cli.Tests.Offline;

/// <summary><c>sparrow run</c> with a map, and <c>sparrow map</c>.</summary>
public sealed class MapRunTests : IDisposable
{
    /// <summary>
    /// The drive that <see cref="StoredMap"/> was built on, with wheels. A change to the simulator's room would need a map of its
    /// own.
    /// </summary>
    private static readonly Scenario Scenario = new(RobotPath.Drive(new Leg(4, 0.8, 0.25))) { Rate = 20 };

    /// <summary>Written by the first release that had maps. It must never be replaced: it stands for the files that users have.</summary>
    private static readonly string StoredMap = Path.Join(Folders.Repository, "tests/Maps/version-1.map");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AMapOfVersion1OpensWholeAndIsExported()
    {
        CommandResult result = CommandResult.Of("map", StoredMap, "--ply", folder["site.ply"]).Succeeded();

        Assert.Contains("7 places, 0 loops, 4,734 features, 2,960 points", result.Output);
        Assert.Contains("in metres", result.Output);
        Assert.Contains($"element vertex {MapReader.Read(StoredMap).Points.Count()}\n", File.ReadAllText(folder["site.ply"]));
    }

    [Fact]
    public void ACameraAloneIsLocatedInItInMetresByOtherLight()
    {
        SimulatedFrame[] frames = [.. new SimulatedRobot(Scenario with { Light = _ => 0.4, Seed = 5 }).Record()];
        Run(Save(frames[20..]), "localize", StoredMap).Succeeded();

        Vector3d truth = frames[0].WorldFromBase.Inverse() * frames[^1].WorldFromCamera.Translation;
        Assert.InRange((LastPosition("global_online.txt") - truth).Length, 0, 0.15);
        Assert.InRange((LastPosition("global.txt") - truth).Length, 0, 0.15);
        Assert.InRange((int)JsonNode.Parse(File.ReadAllText(folder["out/summary.json"]))!["map"]!["located"]!, 30, 61);
    }

    [Fact]
    public void BuildingExtendsItAndLeavesTheOdometryAsItWas()
    {
        Scenario further = Scenario with { Path = RobotPath.Drive(new Leg(6, 0.8, 0.25)) };
        string input = Save([.. new SimulatedRobot(further).Record().Skip(50)]);
        File.Copy(StoredMap, folder["site.map"]);
        Run(input, "off", folder["site.map"]).Succeeded();
        string without = File.ReadAllText(folder["out/odometry.csv"]);
        Assert.False(File.Exists(folder["out/global.txt"]));

        Assert.Contains("Closed 1 loops", Run(input, "build", folder["site.map"]).Succeeded().Output);

        SavedMap extended = MapReader.Read(folder["site.map"]);
        Assert.Equal(without, File.ReadAllText(folder["out/odometry.csv"]));
        Assert.InRange(extended.PlaceCount - MapReader.Read(StoredMap).PlaceCount, 1, 6);
        Assert.Equal(extended.PlaceCount, extended.InMapFrame.Count());
    }

    [Theory]
    [InlineData("build")]
    [InlineData("localize")]
    public void AForeignFileIsRefusedAndLeftAsItIs(string mode)
    {
        string file = folder.Write("notes.txt", "not a map");

        Run(Save([.. new SimulatedRobot(Scenario).Record().Take(2)]), mode, file).AssertRefused("notes.txt: is not a Sparrow map");

        Assert.Equal("not a map", File.ReadAllText(file));
    }

    private Vector3d LastPosition(string file)
    {
        double[] row = [.. File.ReadLines(folder[$"out/{file}"]).Last().Split(' ').Select(word => double.Parse(word, provider: null))];
        return new(row[1], row[2], row[3]);
    }

    private string Save(SimulatedFrame[] frames) =>
        Shots.Save(frames.Select(frame => new Shot(frame.Image, frame.Exposure)), folder, Scenario.Calibration);

    private CommandResult Run(string input, string mode, string map) =>
        CommandResult.Of("run", input, "--out", folder["out"], "-p", $"map.mode:={mode}", "-p", $"map.file:={map}");
}
