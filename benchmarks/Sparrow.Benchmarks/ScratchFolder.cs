namespace Sparrow.Benchmarks;

/// <summary>A temporary folder, which goes with all that is in it.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("sparrow-benchmark-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
