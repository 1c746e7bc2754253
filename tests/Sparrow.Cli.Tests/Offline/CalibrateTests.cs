using MathNet.Numerics.Statistics;
using Sparrow.Calibration;
using Sparrow.Cameras;
using Sparrow.Formats;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Images;
using Sparrow.Simulation;
using Xunit.Abstractions;

namespace Sparrow.Cli.Tests.Offline;

public sealed class CalibrateTests(ITestOutputHelper output) : IDisposable
{
    private static readonly Dictionary<string, Func<double, double>> Responses = new()
    {
        ["linear"] = level => level,
        ["sRGB"] = level => level < 0.04045 ? level / 12.92 : Math.Pow((level + 0.055) / 1.055, 2.4),
        ["S curve"] = level => level + 0.1 * Math.Sin(2 * Math.PI * level),
        ["black level"] = level => Math.Max((level - 0.06) / 0.94, 1e-4 * level),
    };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("linear", 40, 1.5)]
    [InlineData("sRGB", 9, 1.5)]
    [InlineData("S curve", 40, 4)]
    [InlineData("black level", 40, 1.5)]
    public void ASweepGivesTheResponse(string response, int steps, double noise)
    {
        CameraCalibration camera = WithResponse(response);
        PhotometricResult result = SolveSweep(Shots.Sweep(camera, steps, ratio: 256, noise));

        AssertRms(camera.InverseResponse!, result.InverseResponse!, 255, 0.01);
        Assert.InRange(result.Residual, 0.8 * noise, 1.2 * noise);
    }

    [Theory]
    [InlineData(3, 256, 0, "3 exposure(s)")]
    [InlineData(20, 3, 0, "too narrow")]
    [InlineData(20, 256, 2, "moved")]
    [InlineData(20, 256, 60, "moved")]
    public void ASweepThatCannotTellIsRefused(int steps, double ratio, double drift, string explanation) =>
        Assert.Contains(explanation, Refusal(Shots.Sweep(WithResponse("sRGB"), steps, ratio, drift: drift)));

    [Fact]
    public void ASweepThatNeverGetsBrightIsRefused() =>
        Assert.Contains("grey levels span", Refusal(Shots.Sweep(WithResponse("linear"), 20, 256).Take(10)));

    [Fact]
    public void TheResponseCommandWritesWhatRunReads()
    {
        CameraCalibration camera = WithResponse("sRGB");
        CommandResult result =
            CommandResult.Of("calibrate", "response", Shots.Save(Shots.Sweep(camera, 30, 256), folder), "--out", folder["out"]).Succeeded();

        AssertRms(camera.InverseResponse!, ResponseFile.Read(folder["out/pcalib.txt"], new CallbackLogger(Assert.Fail)), 255, 0.01);
        Assert.Contains("Residual: 1.", result.Output);
        Assert.True(ImageFileDecoder.Read(folder["out/response_plot.png"]).Width > 400);
    }

    [Fact]
    public void ARefusalIsOneLineAndWritesNothing()
    {
        string input = Shots.Save(Shots.Sweep(WithResponse("sRGB"), 6, 256).Select(shot => shot with { Exposure = 0 }), folder);

        CommandResult.Of("calibrate", "response", input, "--out", folder["out"]).AssertRefused("no frame has an exposure time");
        Assert.Empty(Directory.GetFiles(folder["out"]));
    }

    [Fact]
    public void TheVignetteCommandFindsTheVignetteFromItsOwnMarker()
    {
        string input = Shots.Save(Shots.Wall(views: 50), folder, Shots.WallCamera);
        folder.Write("input/pcalib.txt", ResponseFile.Encode(Shots.WallCamera.InverseResponse!));
        CommandResult.Of("calibrate", "vignette", input, "--out", folder["out"]).Succeeded();

        AssertRms(Shots.WallCamera.Vignette!, PixelMap.ReadVignette(folder["out/vignette.png"]).Values, 1, 0.02);
        Assert.Equal(
            ["marker.png", "vignette.png", "vignette_plot.png"], Directory.GetFiles(folder["out"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void WithoutInputTheVignetteCommandWritesTheMarker()
    {
        CommandResult.Of("calibrate", "vignette", "--out", folder["out"]).Succeeded();

        Assert.Equal(WallMarker.Printable(), File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder["out"]))));
    }

    [Theory]
    [InlineData(4, 4.5, 0.5, "marker was found in")]
    [InlineData(14, 7, 0.1, "never covered")]
    [InlineData(14, 4.6, 0.09, "hardly moved")]
    public void WallViewsThatCannotTellAreRefused(int count, double distance, double pan, string explanation)
    {
        WallViews views = new(Shots.WallCamera, count, new());
        Shots.Wall(count, distance, pan).ToList().ForEach(shot => views.Add(shot.Image, shot.Exposure));

        Assert.Contains(explanation, Assert.Throws<CalibrationException>(views.Solve).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheAutoCommandFindsBothFromADrive(bool hasExposures)
    {
        const double Gamma = 1.8;
        Scenario scenario = new(RobotPath.Drive(new Leg(1.5, 0.9), new Leg(3, 0.7, 0.6), new Leg(3, 0.7, -0.6)))
        {
            Calibration = Optics.Ideal().WithVignette(0.5).WithResponse(Gamma),
            Exposure = seconds => 9 * Math.Pow(2.2, Math.Sin(2.5 * seconds)),
        };
        string input = Shots.Save(
            new SimulatedRobot(scenario).Record().Select(frame => new Shot(frame.Image, hasExposures ? frame.Exposure : 0)),
            folder,
            scenario.Calibration);
        CommandResult result = CommandResult.Of("calibrate", "auto", input, "--out", folder["out"]).Succeeded();

        // Without exposures, the truth is raised to the power that keeps mid-grey in place.
        float power = hasExposures ? 1 : (float)(1 / Gamma);
        AssertRms(
            scenario.Calibration.InverseResponse!.Select(light => 255 * MathF.Pow(light / 255, power)),
            ResponseFile.Read(folder["out/pcalib.txt"], new CallbackLogger(Assert.Fail)),
            255,
            0.03);
        AssertRms(
            scenario.Calibration.Vignette!.Select(share => MathF.Pow(share, power)),
            PixelMap.ReadVignette(folder["out/vignette.png"]).Values,
            1,
            0.03);
        Assert.Equal(!hasExposures, result.Errors.Contains("up to a power"));
    }

    [Fact]
    public void TheAutoCommandRefusesACameraThatStandsStill()
    {
        string input = Shots.Save(Shots.Sweep(Optics.Ideal(), steps: 10, ratio: 2), folder, Optics.Ideal());

        CommandResult.Of("calibrate", "auto", input, "--out", folder["out"]).AssertRefused("too few points could be followed");
    }

    private static CameraCalibration WithResponse(string name) =>
        Optics.Ideal(160, 120).WithVignette() with
        {
            InverseResponse = [.. Enumerable.Range(0, 256).Select(level =>
            (float)(255 * Responses[name](level / 255.0)))]
        };

    private static string Refusal(IEnumerable<Shot> sweep) => Assert.Throws<CalibrationException>(() => SolveSweep(sweep)).Message;

    private static PhotometricResult SolveSweep(IEnumerable<Shot> shots)
    {
        ExposureSweep sweep = new(new());
        shots.ToList().ForEach(shot => sweep.Add(shot.Image, shot.Exposure));
        return sweep.Solve();
    }

    private void AssertRms(IEnumerable<float> expected, IEnumerable<float> actual, double fullScale, double limit)
    {
        double error = expected.Zip(actual, (a, b) => (a - b) / fullScale).RootMeanSquare();
        output.WriteLine($"RMS error: {error:P2} of full scale");
        Assert.InRange(error, 0, limit);
    }
}
