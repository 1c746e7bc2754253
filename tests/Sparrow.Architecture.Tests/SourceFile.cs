using System.Text.RegularExpressions;

namespace Sparrow.Architecture.Tests;

/// <summary>What only the source can tell: which folder a type lies in, and uses of constants, which compile to bare numbers.</summary>
/// <param name="Project">The name of its project.</param>
/// <param name="RelativePath">Within the project, with forward slashes.</param>
/// <param name="Text">Its content.</param>
internal sealed partial record SourceFile(string Project, string RelativePath, string Text)
{
    /// <summary>The namespace that its place calls for.</summary>
    public string ExpectedNamespace => IsContract ? Project : string.Join('.', [Project, .. RelativePath.Split('/')[..^1]]);

    /// <summary>A use for each namespace that it imports.</summary>
    public IEnumerable<Use> Imports =>
        Import().Matches(Text).Select(import => new Use(new(FolderNamespace, RelativePath), new(import.Groups[1].Value, "*")));

    private bool IsContract =>
        Project == Layers.Library.RootNamespace && RelativePath.StartsWith(Layers.ContractsFolder + "/", StringComparison.Ordinal);

    private string FolderNamespace => IsContract ? $"{Project}.{Layers.ContractsFolder}" : ExpectedNamespace;

    public static IEnumerable<SourceFile> AllIn(string projectFolder) =>
        Directory.EnumerateFiles(projectFolder, "*.cs", SearchOption.AllDirectories).Select(path => new SourceFile(
            Path.GetFileName(projectFolder), Path.GetRelativePath(projectFolder, path).Replace('\\', '/'), File.ReadAllText(path)));

    /// <summary>A line for each namespace or type that does not belong where this file lies.</summary>
    public IEnumerable<string> Misplaced()
    {
        string[] namespaces = [.. NamespaceDeclaration().Matches(Text).Select(match => match.Groups[1].Value).DefaultIfEmpty(Project)];
        foreach (string name in namespaces.Where(name => name != ExpectedNamespace))
        {
            yield return $"{Project}/{RelativePath} is in namespace {name}, not {ExpectedNamespace}";
        }

        if (ExpectedNamespace != Layers.Library.RootNamespace)
        {
            yield break;
        }

        foreach (string type in TypeDeclaration().Matches(Text).Select(match => match.Groups[1].Value))
        {
            if (Layers.Library.Contracts.Contains(type) != IsContract)
            {
                yield return $"{Project}/{RelativePath} declares {type}: the listed contracts, and only they, belong in Contracts";
            }
        }
    }

    [GeneratedRegex(@"^namespace ([\w.]+)", RegexOptions.Multiline)]
    private static partial Regex NamespaceDeclaration();

    [GeneratedRegex(@"^(?:global )?using (?:static )?([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();
}
