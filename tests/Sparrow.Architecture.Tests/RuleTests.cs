using Sparrow.Architecture.Tests.Fixtures.Bottom;

namespace Sparrow.Architecture.Tests;

/// <summary>Each rule fails on code that breaks it, and only on that.</summary>
public sealed class RuleTests
{
    private const string Fixtures = "Sparrow.Architecture.Tests.Fixtures";

    private static readonly Use[] FixtureUses =
        [.. Use.AllIn(typeof(RuleTests).Assembly).Where(use => use.User.Namespace.StartsWith(Fixtures, StringComparison.Ordinal))];

    private static readonly Layers FixtureLayers = new(Fixtures, [["Bottom"], ["Top"], [Layers.Root]], []);

    public static TheoryData<string> Offenders =>
        [.. typeof(Innocent).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(Innocent).Namespace && !type.IsNested)
            .Except([typeof(Innocent), typeof(LowerBag<>)])
            .Select(type => type.Name.Split('`')[0])];

    [Theory]
    [MemberData(nameof(Offenders))]
    public void AUseOfALaterFolderBreaksTheLayersAndMakesACycle(string offender)
    {
        Use[] uses = UsesOf(offender, "Upper", "Innocent");

        Assert.Equal(
            [$"Bottom may not use Top: {Fixtures}.Bottom.{offender} uses {Fixtures}.Top.Upper"], FixtureLayers.Violations(uses));
        Assert.Equal(2, Rules.Cycles(uses, type => type.Namespace).Count());
    }

    [Fact]
    public void AUseOfAnEarlierFolderIsFine()
    {
        Use[] uses = UsesOf("Upper", "Innocent");

        Assert.Contains(uses, use => use.User.Name == "Upper" && use.Used.Name == "Innocent");
        Assert.Empty(FixtureLayers.Violations(uses));
        Assert.Empty(Rules.Cycles(uses, type => type.Namespace));
    }

    [Fact]
    public void GenericTypesDoNotUseEachOtherBecauseTheirParametersShareAName() =>
        Assert.Equal(["System"], UsesOf("LowerBag", "UpperBag").Select(use => use.Used.Namespace.Split('.')[0]).Distinct());

    [Fact]
    public void ALongCycleThroughTheRootIsFoundWithoutItsSideBranches()
    {
        Use[] uses = [Link("App.X", "App.A.X"), Link("App.A.X", "App.B.X"), Link("App.B.X", "App.X"), Link("App.B.X", "App.C.X")];

        Assert.Equal(
            ["App -> App.A", "App.A -> App.B", "App.B -> App"],
            Rules.Cycles(uses, type => type.Namespace).Select(line => line.Split(':')[0]));
    }

    [Theory]
    [InlineData("Sparrow.Images.X", "Sparrow.Cameras.X", true)]
    [InlineData("Sparrow.Cameras.X", "Sparrow.Images.X", false)]
    [InlineData("Sparrow.Window.X", "Sparrow.Estimate", true)]
    [InlineData("Sparrow.Window.X", "Sparrow.Odometer", false)]
    [InlineData("Sparrow.Estimate", "Sparrow.Cameras.X", false)]
    [InlineData("Sparrow.Geometry.X", "Sparrow.Estimate", false)]
    [InlineData("Sparrow.Window.Factors.X", "Sparrow.Tracking.X", false)]
    [InlineData("Sparrow.Unlisted.X", "System.Object", false)]
    public void TheLibrarysRowsDecideWhatIsAllowed(string user, string used, bool isAllowed) =>
        Assert.Equal(isAllowed, !Layers.Library.Violations([Link(user, used)]).Any());

    [Fact]
    public void AnImportCountsAsAUseSinceAConstantLeavesNoOtherTrace()
    {
        SourceFile file = new("Sparrow", "Images/A.cs", "using Sparrow.Window;\n\nnamespace Sparrow.Images;");

        Assert.StartsWith("Images may not use Window", Assert.Single(Layers.Library.Violations(file.Imports)));
    }

    [Theory]
    [InlineData("Images/A.cs", "namespace Sparrow.Images;", true)]
    [InlineData("Images/A.cs", "namespace Sparrow;", false)]
    [InlineData("Images/A.cs", "internal class A;", false)]
    [InlineData("Contracts/Estimate.cs", "namespace Sparrow;\npublic readonly struct Estimate;", true)]
    [InlineData("Estimate.cs", "namespace Sparrow;\npublic readonly struct Estimate;", false)]
    [InlineData("Contracts/A.cs", "namespace Sparrow;\ninternal sealed class A;", false)]
    public void AFileMustLieWhereItsNamespaceSays(string path, string text, bool isInPlace) =>
        Assert.Equal(isInPlace, !new SourceFile("Sparrow", path, text).Misplaced().Any());

    [Fact]
    public void OpenCvIsFoundOutsideItsFolder()
    {
        Assert.Equal([$"{Fixtures}.Outsiders uses OpenCvSharp.Cv2"], Rules.OpenCvOutside("Elsewhere", FixtureUses));
        Assert.Empty(Rules.OpenCvOutside(Fixtures, FixtureUses));
    }

    [Fact]
    public void TheConsoleAndFilesAreFound() => Assert.Equal(
        [$"{Fixtures}.Outsiders uses System.Console", $"{Fixtures}.Outsiders uses System.IO.File"],
        Rules.ConsoleAndFiles(FixtureUses).Order());

    [Fact]
    public void StaticSettingsAreFoundInFieldsAndProperties() => Assert.Equal(
        [$"{typeof(WithStaticField).FullName} has static settings", $"{typeof(WithStaticProperty).FullName} has static settings"],
        Rules.StaticSettings([typeof(WithStaticField), typeof(WithStaticProperty), typeof(WithGivenSettings), typeof(SomeSettings)]));

    private static Use[] UsesOf(params string[] users) => [.. FixtureUses.Where(use => users.Contains(use.User.Name))];

    private static Use Link(string user, string used) => new(Parse(user), Parse(used));

    private static TypeName Parse(string fullName) => new(fullName[..fullName.LastIndexOf('.')], fullName.Split('.')[^1]);

    private sealed record SomeSettings;

    private sealed record WithGivenSettings(SomeSettings Settings);

    private static class WithStaticField
    {
        public static readonly SomeSettings Settings = new();
    }

    private static class WithStaticProperty
    {
        public static SomeSettings Settings => new();
    }
}
