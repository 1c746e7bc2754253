using OpenCvSharp;

namespace Sparrow.Formats.Tests;

/// <summary>A test that has a folder to write in, and collects warnings.</summary>
public abstract class FileTest : IDisposable
{
    private protected ScratchFolder Folder { get; } = new();

    private protected List<string> Warnings { get; } = [];

    private protected CallbackLogger Log => new(Warnings.Add);

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Asserts a one-line refusal that holds each of the parts.</summary>
    private protected static void AssertRefused(Func<object?> action, params string[] parts)
    {
        string message = Assert.Throws<InputException>(action).Message;
        Assert.DoesNotContain('\n', message);
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    /// <summary>An encoded image of one grey level.</summary>
    private protected static byte[] Plain(double level, string extension = ".png", int width = 80, int height = 64, bool wide = false)
    {
        using Mat image = new(height, width, wide ? MatType.CV_16UC1 : MatType.CV_8UC1, new Scalar(level));
        return image.ImEncode(extension);
    }
}
