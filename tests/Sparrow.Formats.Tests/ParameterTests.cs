using Sparrow.Formats.Parameters;

namespace Sparrow.Formats.Tests;

public class ParameterTests : FileTest
{
    [Fact]
    public void TheDefaultsAreTheOdometers() => Assert.Equal(new OdometerSettings(), ParameterSet.Defaults.ToSettings());

    [Fact]
    public void AssignmentsReachTheSettings()
    {
        string[] assignments = ["scale.source:=Height", "scale.camera_height:=0,55", "window.points := 800.0", "window.keyframes:='5'"];

        Assert.Equal(
            new OdometerSettings { ScaleSource = ScaleSource.Height, CameraHeight = 0.55, Points = 800, Keyframes = 5 },
            assignments.Aggregate(ParameterSet.Defaults, (set, assignment) => set.WithAssignment(assignment)).ToSettings());
    }

    [Theory]
    [InlineData("scale.sorce:=none", "did you mean 'scale.source'")]
    [InlineData("vignette:=v.png", "did you mean 'camera.vignette'")]
    [InlineData("Publish_TF:=true", "did you mean 'publish_tf'")]
    [InlineData("scale.source:=gps", "auto, wheels, imu, height or none")]
    [InlineData("window.points:=50", "from 200 to 8000")]
    [InlineData("window.points:=800.5", "whole number")]
    [InlineData("scale.camera_height:=nan", "a number")]
    [InlineData("publish_tf:=maybe", "true or false")]
    [InlineData("publish_tf=true", "name:=value")]
    [InlineData("scale.source:=height", "needs scale.camera_height")]
    public void ABadAssignmentIsExplained(string assignment, string explanation) =>
        AssertRefused(() => ParameterSet.Defaults.WithAssignment(assignment).ToSettings(), explanation);

    [Theory]
    [InlineData("/**:\n  ros__parameters:\n    window.points: 900")]
    [InlineData("/robot/sparrow:\n  ros__parameters:\n    window:\n      points: 900\n    camera:\n")]
    [InlineData("robot:\n  sparrow:\n    ros__parameters: {window: {points: 900}}")]
    [InlineData("/*/sparrow:\n  ros__parameters: {window.points: 900}\nekf:\n  ros__parameters: {frequency: [30]}")]
    [InlineData("/**:\n  ros__parameters: {window.points: 300}\n/**/sparrow:\n  ros__parameters: {window.points: 900}")]
    [InlineData("\ufeffwindow:\r\n\tpoints: 900 # typed with a tab\r\n")]
    public void EveryFormOfFileReachesTheNode(string yaml)
    {
        string path = Folder.Write("parameters.yaml", yaml);

        Assert.Equal(900, ParameterSet.Defaults.WithFile(path, "/robot/sparrow", Log).Get(ParameterTable.Points));
        Assert.Equal(900, ParameterSet.Defaults.WithFile(path, null, Log).Get(ParameterTable.Points));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AFileForAnotherNodeIsNotAppliedAndSaysSo()
    {
        string path = Folder.Write("parameters.yaml", "sparrow:\n  ros__parameters: {odom_frame: world}");

        Assert.Equal("odom", ParameterSet.Defaults.WithFile(path, "/robot/sparrow", Log).Get(ParameterTable.OdomFrame));
        Assert.Contains("/robot/sparrow", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("/**:\n  ros__parameters:\n    base_frme: x", "line 3", "'base_frame'")]
    [InlineData("sparrow:\n  ros_parameters:\n    base_frame: x", "line 3", "two underscores")]
    [InlineData("base_frame: [a, b]", "line 1", "not a list")]
    [InlineData("base_frame: a\nbase_frame: b", "line 2", "twice")]
    [InlineData("base_frame: a\nodom_frame: [b\n", "line", "not valid YAML")]
    public void ABadFileIsExplained(string yaml, string line, string cause) =>
        AssertRefused(() => ParameterSet.Defaults.WithFile(Folder.Write("bad.yaml", yaml), null, Log), "bad.yaml", line, cause);

    [Fact]
    public void TheShippedFileGivesTheDefaults()
    {
        ParameterSet shipped =
            ParameterSet.Defaults.WithFile(Path.Join(Folders.Repository, "config", "sparrow.yaml"), "/any/name", Log);

        Assert.All(ParameterTable.All, parameter => Assert.Equal(parameter.Default, shipped[parameter]));
        Assert.Empty(Warnings);
    }
}
