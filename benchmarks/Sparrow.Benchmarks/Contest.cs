using Sparrow.Formats.Recordings;

namespace Sparrow.Benchmarks;

/// <summary>Sparrow and a peer on one sequence: the medians of several rounds.</summary>
internal sealed record Comparison(string Name, Figures Ours, Figures? Peer)
{
    /// <summary>Sparrow's milliseconds per frame in each stage.</summary>
    public IReadOnlyDictionary<string, double> Stages { get; init; } = new Dictionary<string, double>();
}

/// <summary>Two shell commands that run in turn, so that a change in the machine's speed meets both.</summary>
internal sealed record Contest(string Command, string? Peer, int Rounds)
{
    /// <summary>So few that nearly all the time goes to starting and ending.</summary>
    private const int StartUpFrames = 10;

    public Comparison Run(DirectoryInfo folder) =>
        Run(folder.Name, folder.FullName) with { Stages = StageTimes.Of(folder.FullName, Command) };

    /// <summary>Null unless the sequence has its images in a folder, and a line for each in <c>times.txt</c>.</summary>
    public Comparison? RunStartUp(DirectoryInfo folder)
    {
        FolderLayout layout = FolderLayout.Of(folder.FullName);
        if (Path.GetFileName(layout.Times) != "times.txt" || Path.GetFileName(layout.Images) != "images")
        {
            return null;
        }

        using ScratchFolder cut = new();
        using ImageFiles images = new(layout.Images);
        string cutImages = Directory.CreateDirectory(Path.Join(cut.Path, "images")).FullName;
        foreach (string name in images.Names.Take(StartUpFrames))
        {
            File.Copy(images.PathOf(name), Path.Join(cutImages, name));
        }

        foreach (string file in Directory.EnumerateFiles(layout.Folder).Where(file => file != layout.Times))
        {
            File.Copy(file, Path.Join(cut.Path, Path.GetFileName(file)));
        }

        IEnumerable<string> times = File.ReadLines(layout.Times!).Where(line => !line.StartsWith('#'));
        File.WriteAllLines(Path.Join(cut.Path, "times.txt"), times.Take(StartUpFrames));

        // This run is not counted: a launcher may build in it, and the libraries come from the disk.
        Figures.Of(Command, cut.Path);
        return Run($"{StartUpFrames} frames of {folder.Name}", cut.Path);
    }

    private Comparison Run(string name, string folder)
    {
        List<Figures> ours = [];
        List<Figures> theirs = [];
        for (int round = 1; round <= Rounds; round++)
        {
            Console.Error.WriteLine($"{name}: round {round} of {Rounds}");
            ours.Add(Figures.Of(Command, folder));
            if (Peer is not null)
            {
                theirs.Add(Figures.Of(Peer, folder));
            }
        }

        return new(name, Figures.Median(ours), Peer is null ? null : Figures.Median(theirs));
    }
}
