using OpenCvSharp;

namespace Sparrow.Architecture.Tests.Fixtures;

internal static class Outsiders
{
    public static Func<int> CallsOpenCv() => () => Cv2.GetNumThreads();

    public static Action PrintsAFile(string path) => () => Console.Write(File.ReadAllText(path));
}
