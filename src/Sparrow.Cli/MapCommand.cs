using System.CommandLine;
using Sparrow.Formats;
using Sparrow.Formats.Maps;
using Sparrow.Formats.Outputs;
using Sparrow.Geometry;
using Sparrow.Places;

namespace Sparrow.Cli;

/// <summary><c>sparrow map</c>: what a saved map holds.</summary>
internal static class MapCommand
{
    public static Command Create()
    {
        Argument<string> file = new("FILE") { Description = "A map that map.mode:=build has saved." };
        Option<string> ply = new("--ply") { Description = "Writes the map's points to this file.", HelpName = "FILE" };
        Command command = new("map", "Describes a saved map, and exports its points.") { file, ply };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(file), parsed.GetValue(ply)));
        return command;
    }

    private static void Run(string path, string? ply)
    {
        SavedMap map = MapReader.Read(path);
        MapPoint[] points = [.. map.Points];
        Describe(path, map, points.Length);
        if (ply is not null)
        {
            Export(ply, points);
            Console.WriteLine($"Wrote {points.Length:N0} points to {ply}");
        }
    }

    private static void Describe(string path, SavedMap map, int points)
    {
        Vector3d[] positions = [.. map.InMapFrame.Select(place => place.MapFromCamera.Translation)];
        string Range(int axis) => $"{positions.Min(position => position[axis]):0.0} to {positions.Max(position => position[axis]):0.0}";

        using FileStream file = File.OpenRead(path);
        int features = map.Places.Sum(place => place.Appearance?.Features.Length ?? 0);
        int apart = map.PlaceCount - map.InMapFrame.Count(place => place.Appearance is not null);
        Console.WriteLine($"{path}: format version {MapFormat.Version}, {file.Length / 1e6:0.0} MB");
        Console.WriteLine($"{map.PlaceCount:N0} places, {map.LoopCount:N0} loops, {features:N0} features, {points:N0} points");
        Console.WriteLine(
            $"The camera has been from x {Range(0)}, y {Range(1)}, z {Range(2)}, in {(map.IsMetric ? "metres" : "no known unit")}.");
        if (apart > 0)
        {
            Console.WriteLine($"{apart:N0} places are not joined to the rest. To join them, drive from there into it while building.");
        }
    }

    private static void Export(string path, MapPoint[] points)
    {
        if (!path.EndsWith(".ply", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException("--ply", "needs a name that ends in .ply, so that it cannot replace a map");
        }

        string full = Path.GetFullPath(path);
        new OutputFolder(Path.GetDirectoryName(full)!).Write((Path.GetFileName(full), stream => PlyFile.Write(stream, points)));
    }
}
