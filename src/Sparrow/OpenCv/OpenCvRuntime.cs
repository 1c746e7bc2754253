using OpenCvSharp;

namespace Sparrow.OpenCv;

/// <summary>OpenCV's state for the whole process. A program sets it; the library leaves it to whoever hosts it.</summary>
internal static class OpenCvRuntime
{
    /// <summary>
    /// Loads the native library now, so that no frame waits for it, and keeps its work on the calling thread: the images are
    /// small, and its pool's spinning threads would only cost processor time.
    /// </summary>
    /// <exception cref="TypeInitializationException">A native library is missing. The innermost exception names it.</exception>
    public static void Load() => Cv2.SetNumThreads(0);
}
