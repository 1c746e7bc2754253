using System.Text;
using Sparrow.Ros.Cdr;
using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Sensors;

/// <summary>
/// camera_ros sends each frame's exposure on <c>/diagnostics</c>, under the image's own header, among the reports of all
/// other nodes and cameras.
/// </summary>
internal static class SharedDiagnostics
{
    public static bool IsTopic(string topic) => topic.AsSpan(topic.LastIndexOf('/') + 1) is "diagnostics";

    /// <summary>Whether a <c>DiagnosticArray</c> holds an exposure that may be this camera's.</summary>
    /// <param name="message">The array.</param>
    /// <param name="cameraFrame">The images' frame, or null while none has come.</param>
    public static bool HasExposure(ReadOnlySpan<byte> message, string? cameraFrame)
    {
        CdrReader reader = new(message);
        reader.ReadStamp();
        ReadOnlySpan<byte> frame = reader.ReadUtf8().TrimStart((byte)'/');
        bool isOtherCamera = !frame.IsEmpty && !string.IsNullOrEmpty(cameraFrame)
            && !Ascii.Equals(frame, cameraFrame.AsSpan().TrimStart('/'));
        return !isOtherCamera && ExposureMessage.Read(RosTypes.Diagnostics, message).Exposure > 0;
    }
}
