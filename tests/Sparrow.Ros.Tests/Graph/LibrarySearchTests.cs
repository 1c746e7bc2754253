using System.Diagnostics;
using System.Runtime.InteropServices;
using Sparrow.Dds;
using Sparrow.Formats;

namespace Sparrow.Ros.Tests.Graph;

/// <summary>Against stand-ins that have only the functions by which the versions are told apart.</summary>
public sealed class LibrarySearchTests : IDisposable
{
    private const string Since010 = "dds_qset_entity_name", Until010 = "ddsi_sertopic_wrap_serdata";

    private readonly ScratchFolder ros = new();

    public void Dispose() => ros.Dispose();

    [Theory]
    [InlineData("libddsc.so.0", Until010, "older: on Ubuntu 22.04, install ros-humble-cyclonedds")]
    [InlineData("libddsc.so.11", Since010, "newer: beside it, install")]
    public void AnotherVersionIsNamedWithItsCure(string name, string function, string cure)
    {
        string library = Build(name, [function]);

        Assert.Contains($"{library} is not version 0.10, but {cure}", Refusal());
    }

    [Fact]
    public void NoLibraryNamesThePackages() => Assert.Contains("libddsc was not found: install", Refusal());

    [Fact]
    public void ADamagedLibraryIsNamed()
    {
        File.WriteAllText(Build("libddsc.so.0", [Since010]), "cut short");

        Assert.Contains("libddsc.so.0 cannot be loaded, as it is damaged", Refusal());
    }

    [Fact]
    public void RosNeedNotBeSourcedForItsLibraryToLoad()
    {
        string inner = Build("libinner.so", ["inner"]);
        Build("libddsc.so.0", [Since010, Until010], Build("libouter.so", ["outer"], inner), Build("libother.so", ["other"]));

        Assert.True(NativeLibrary.TryGetExport(LibrarySearch.Find(LibrarySearch.FilesIn(ros.Root)), "inner", out _));
    }

    [Fact]
    public void ADependencyThatIsNowhereIsNamed()
    {
        string gone = Build("libgone.so", ["gone"]);
        Build("libddsc.so.0", [Since010, Until010], gone);
        File.Delete(gone);

        Assert.Contains("libddsc.so.0 cannot be loaded without libgone.so: source", Refusal());
    }

    private string Refusal() =>
        Assert.Throws<InputException>(() => LibrarySearch.Find(["libddsc.so.absent", .. LibrarySearch.FilesIn(ros.Root)])).Message;

    /// <summary>The stand-ins for Cyclone get no name of their own, so that the loader never takes one for the real library.</summary>
    private string Build(string name, string[] functions, params string[] dependencies)
    {
        string library = Path.Join(Directory.CreateDirectory(ros["lib"]).FullName, name);
        File.WriteAllLines(ros["stub.c"], functions.Select(function => $"void {function}(void) {{}}"));
        string[] soname = name.StartsWith("libddsc", StringComparison.Ordinal) ? [] : [$"-Wl,-soname,{name}"];
        using Process compiler =
            Process.Start("gcc", ["-shared", "-fPIC", ros["stub.c"], "-o", library, "-Wl,--no-as-needed", .. soname, .. dependencies]);
        compiler.WaitForExit();
        Assert.Equal(0, compiler.ExitCode);
        return library;
    }
}
