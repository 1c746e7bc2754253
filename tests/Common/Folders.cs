namespace Sparrow.Testing;

/// <summary>Where tests find the repository, and the public data that lies beside it.</summary>
internal static class Folders
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path under <c>../shared</c>. Skips the calling <c>[SkippableFact]</c> where it is absent.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", relativePath));
        Skip.IfNot(Path.Exists(path), $"Needs ../shared/{relativePath}, public data that is not part of the repository.");
        return path;
    }

    private static string FindRepository()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "Sparrow.slnx")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new DirectoryNotFoundException("The tests run from inside the repository.");
    }
}
