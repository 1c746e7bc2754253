using System.Text;
using Sparrow.Cameras;
using Sparrow.Formats.Cameras;
using Sparrow.Formats.Parameters;

namespace Sparrow.Formats.Tests;

/// <summary>Damaged files are read or refused in one line. <c>SPARROW_FUZZ=100</c> tries a hundred times as many.</summary>
public class ParserFuzzTests : CalibrationTest
{
    private static readonly int Effort = int.TryParse(Environment.GetEnvironmentVariable("SPARROW_FUZZ"), out int factor) ? factor : 1;

    private static readonly string[] Splinters =
    [
        "nan", "-inf", "1e308", "1e-320", "-1", "0", "2147483648", "~", "[]", "{}", "[[", "*a", "&a ", "!!", "? ", "|\n", "---\n", "\n\n",
        "<_>", "</data>", "<![CDATA[", "&#0;", "\0", "\u2028", "\ud83d\ude00", "\"\\x", "\"\\U7fffffff\"", "\"\\0\"", "\"a\\nb\"", "/**",
    ];

    [Fact]
    public void ADamagedCalibrationGivesAUsableCameraOrAClearError()
    {
        Random random = new(1);
        (Pinhole Sensor, string Text)[] files = [.. new[] { CalibrationSamples.Ordinary, CalibrationSamples.Fisheye }
            .SelectMany(samples => samples.Texts.Values.Select(text => (samples.Sensor, text)))];
        for (int trial = 0; trial < 4000 * Effort; trial++)
        {
            (Pinhole sensor, string text) = files[trial % files.Length];
            string damaged = Damage(text, files[random.Next(files.Length)].Text, random);
            AssertReadOrRefused(damaged, () =>
            {
                Pinhole read = Use(damaged, sensor.Width, sensor.Height).Sensor;
                Assert.True(read is { Fx: > 0, Fy: > 0 } && double.IsFinite(read.Fx + read.Fy + read.Cx + read.Cy));
            });
        }
    }

    [Fact]
    public void AnyNumbersInAnyModelGiveAWorkingCameraOrAClearError()
    {
        Random random = new(2);
        (string Name, int Count)[] models = [("FULL_OPENCV", 8), ("THIN_PRISM_FISHEYE", 8), ("DIVISION", 1), ("EUCM", 2), ("FOV", 1)];
        double Wild() => (2 * random.NextDouble() - 1) * Math.Pow(10, random.Next(20) == 0 ? 300 : random.Next(-4, 3));
        ParameterSet parameters = ParameterSet.Defaults.WithAssignment($"camera.calibration:={Folder["cameras.txt"]}");
        for (int trial = 0; trial < 60 * Effort; trial++)
        {
            (string name, int count) = models[trial % models.Length];
            string text = $"1 {name} 640 480 400 400 {320 + Wild()} 240 {string.Join(' ', Enumerable.Range(0, count).Select(_ => Wild()))}";
            Folder.Write("cameras.txt", text);
            AssertReadOrRefused(text, () =>
                Assert.Equal(640, Rectification.OutputOf(new CameraFiles(parameters, Log).Apply(null, 640, 480, "images"), new()).Width));
        }
    }

    [Fact]
    public void ADamagedParameterFileGivesValidValuesOrAClearError()
    {
        Random random = new(3);
        const string Nested = "/robot/*:\n  ros__parameters:\n    window: {points: 900, keyframes: 5}\n    publish_tf: no\n"
            + "    scale:\n      source: height\n      camera_height: 0.4\n    base_frame: &a \"base\"\n    odom_frame: *a\n";
        string shipped = File.ReadAllText(Path.Join(Folders.Repository, "config", "sparrow.yaml"));
        for (int trial = 0; trial < 1000 * Effort; trial++)
        {
            string damaged = Damage(trial % 4 == 0 ? shipped : Nested, Nested, random);
            AssertReadOrRefused(damaged, () =>
            {
                ParameterSet set = ParameterSet.Defaults.WithFile(Folder.Write("parameters.yaml", damaged), "/robot/sparrow", Log);
                Assert.InRange(set.ToSettings().Points, 200, 8000);
            });
            string assignment = Damage("window.points:=900", "scale.source:='none'", random);
            AssertReadOrRefused(assignment, () =>
                Assert.InRange(ParameterSet.Defaults.WithAssignment(assignment).ToSettings().Points, 200, 8000));
        }
    }

    [Fact]
    public void AnyValidValueSurvivesBeingWrittenAndRead()
    {
        Random random = new(4);
        for (int trial = 0; trial < 300 * Effort; trial++)
        {
            Parameter parameter = ParameterTable.All[trial % ParameterTable.All.Count];
            (double min, double max) = parameter.Range ?? (-1000, 1000);
            object value = parameter.Default switch
            {
                bool => random.Next(2) == 0,
                long => random.NextInt64((long)min, (long)max + 1),
                double => Math.Round(double.Lerp(min, max, random.NextDouble()), 6),
                _ when parameter.Choices.Count > 0 => parameter.Choices[random.Next(parameter.Choices.Count)],
                _ => random.GetString("aZ09 /\\\"'#:,[{&*é", random.Next(12)),
            };
            string path = Folder.Write("parameters.yaml", $"/**:\n  ros__parameters:\n    {parameter.Name}: {Parameter.Format(value)}\n");

            Assert.Equal(value, ParameterSet.Defaults.WithFile(path, null, Log)[parameter]);
        }
    }

    /// <summary>Replaces up to three stretches with stray letters, awkward words or a piece of another file.</summary>
    private static string Damage(string text, string other, Random random)
    {
        StringBuilder damaged = new(text);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int start = random.Next(damaged.Length + 1);
            int longest = random.Next(10) == 0 ? damaged.Length : 12;
            string piece = other[random.Next(other.Length)..];
            damaged.Remove(start, random.Next(Math.Min(longest, damaged.Length - start) + 1)).Insert(start, random.Next(3) switch
            {
                0 => random.GetString("019.,-e \n:[]{}<>/#&*!'\"x", random.Next(5)),
                1 => Splinters[random.Next(Splinters.Length)],
                _ => piece[..random.Next(Math.Min(piece.Length, 60))],
            });
        }

        return damaged.ToString();
    }

    private void AssertReadOrRefused(string input, Action read)
    {
        Exception? error = Record.Exception(read);
        Assert.True(error is null || (error is InputException && !error.Message.Contains('\n')), $"{input}\n{error}");
        Warnings.Clear();
    }
}
