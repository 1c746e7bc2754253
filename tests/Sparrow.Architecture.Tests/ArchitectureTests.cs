using System.Collections.Concurrent;
using System.Reflection;

namespace Sparrow.Architecture.Tests;

/// <summary>Holds Sparrow to the rules. <see cref="RuleTests"/> shows that each of them can fail.</summary>
public sealed class ArchitectureTests
{
    private const string Library = "Sparrow";
    private const string OpenCvFolder = "Sparrow.OpenCv";

    private static readonly ConcurrentDictionary<string, Use[]> CompiledUses = new();

    /// <summary>By project name. A new project is found here, and so is under the rules from its first day.</summary>
    private static readonly Dictionary<string, string> ProjectFolders = ((string[])["src", "benchmarks"])
        .SelectMany(top => Directory.EnumerateFiles(Path.Combine(Folders.Repository, top), "*.csproj", SearchOption.AllDirectories))
        .ToDictionary(project => Path.GetFileNameWithoutExtension(project), project => Path.GetDirectoryName(project)!);

    public static TheoryData<string> Projects => [.. ProjectFolders.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void NamespacesFormNoCycle(string project)
    {
        static string NamespaceOf(TypeName type) =>
            Layers.Library.FolderOf(type) == Layers.ContractsFolder ? $"{Library}.{Layers.ContractsFolder}" : type.Namespace;

        AssertNone(Rules.Cycles(UsesIn(project), NamespaceOf));
    }

    [Fact]
    public void EachFolderOfTheLibraryUsesOnlyThoseBeforeIt() => AssertNone(Layers.Library.Violations(UsesAndImportsIn(Library)));

    [Theory]
    [MemberData(nameof(Projects))]
    public void NamespacesMatchFolders(string project) =>
        AssertNone(SourceFile.AllIn(ProjectFolders[project]).SelectMany(file => file.Misplaced()));

    [Theory]
    [MemberData(nameof(Projects))]
    public void OpenCvIsCalledFromOneFolder(string project) => AssertNone(Rules.OpenCvOutside(OpenCvFolder, UsesAndImportsIn(project)));

    [Fact]
    public void TheLibraryUsesNoConsoleAndNoFiles() => AssertNone(Rules.ConsoleAndFiles(UsesIn(Library)));

    [Fact]
    public void StagesAreGivenTheirSettings() => AssertNone(Rules.StaticSettings(Assembly.Load(Library).GetTypes()));

    private static Use[] UsesIn(string project)
    {
        Use[] uses = CompiledUses.GetOrAdd(project, name => Use.AllIn(Assembly.Load(name)));
        Assert.NotEmpty(uses);
        return uses;
    }

    private static IEnumerable<Use> UsesAndImportsIn(string project) =>
        UsesIn(project).Concat(SourceFile.AllIn(ProjectFolders[project]).SelectMany(file => file.Imports));

    /// <summary>Unlike <c>Assert.Empty</c>, it shows every line in full.</summary>
    private static void AssertNone(IEnumerable<string> violations)
    {
        string lines = string.Join('\n', violations);
        Assert.True(lines.Length == 0, lines);
    }
}
