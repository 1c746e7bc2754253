using Sparrow.Formats.Parameters;

namespace Sparrow.Formats.Tests;

/// <summary>The files that are made from the parameter table. With <c>SPARROW_UPDATE=1</c> these tests write them.</summary>
public class ParameterPagesTests
{
    [Fact]
    public void TheConfigFileIsInStepWithTheTable() => AssertInStep("config/sparrow.yaml", $"""
        # Every parameter of Sparrow, at its default. Copy this file, edit it, and pass it with --params-file.
        /**:
          ros__parameters:
        {string.Join("\n\n", ParameterTable.All.Select(Entry))}

        """);

    [Fact]
    public void TheReferencePageIsInStepWithTheTable() => AssertInStep("docs/parameters.md", $"""
        <!-- Made from src/Sparrow.Formats/Parameters/ParameterTable.cs: edit that. -->
        # Parameters

        Set one with `-p name:=value`, or many with `--params-file FILE`; [config/sparrow.yaml](../config/sparrow.yaml) lists them all.
        An unknown name or an invalid value is an error.

        | Name | Default | Accepts | Meaning |
        |---|---|---|---|
        {string.Join('\n', ParameterTable.All.Select(Row))}

        A file has ROS 2's form. Node names may be nested and may hold `*` or `**`, parameter names may be nested or dotted,
        and a later value overrules an earlier one. `run` and `calibrate` read the sections for `sparrow` in any namespace.
        Paths are relative to the working directory, and may start with `~/` or `file://`.

        """);

    private static string Row(Parameter parameter) =>
        $"| `{parameter.Name}` | `{Parameter.Format(parameter.Default)}` | {parameter.Accepts} | {parameter.Description} |";

    private static string Entry(Parameter parameter)
    {
        string accepts = parameter.Range is null && parameter.Choices.Count == 0 ? "" : $"  # {parameter.Accepts}";
        return $"    # {parameter.Description}\n    {parameter.Name}: {Parameter.Format(parameter.Default)}{accepts}";
    }

    private static void AssertInStep(string name, string expected)
    {
        string path = Path.Join(Folders.Repository, name);
        if (Environment.GetEnvironmentVariable("SPARROW_UPDATE") == "1")
        {
            File.WriteAllText(path, expected);
        }

        Assert.Equal(expected, File.ReadAllText(path));
    }
}
