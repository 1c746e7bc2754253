using Microsoft.Extensions.Logging;

namespace Sparrow.Ros.Context;

/// <summary>All that the node says in its log. The faults' own texts are made where they are found.</summary>
internal static partial class LogMessages
{
    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    public static partial void ImplausibleInput(this ILogger log, string warning);

    [LoggerMessage(LogLevel.Information, "Waiting for images on {Topic}")]
    public static partial void WaitingForImages(this ILogger log, string topic);

    [LoggerMessage(LogLevel.Information, "Images of {Width}x{Height} are tracked at {WorkingWidth}x{WorkingHeight}")]
    public static partial void ImageSize(this ILogger log, int width, int height, int workingWidth, int workingHeight);

    [LoggerMessage(LogLevel.Information, "Found the camera's mount in TF, from {BaseFrame} to {CameraFrame}")]
    public static partial void MountFound(this ILogger log, string baseFrame, string cameraFrame);

    [LoggerMessage(LogLevel.Information, "Found the camera's mount in TF, from {BaseFrame} to {CameraFrame}; starting anew with it")]
    public static partial void MountFoundLate(this ILogger log, string baseFrame, string cameraFrame);

    [LoggerMessage(LogLevel.Warning, "The images' stamps jumped back: starting a new map where the last ended")]
    public static partial void StampsJumpedBack(this ILogger log);

    [LoggerMessage("{State}")]
    public static partial void StateChanged(this ILogger log, LogLevel level, string state);

    [LoggerMessage(LogLevel.Information, "The scale is {Scale}")]
    public static partial void ScaleIsMetric(this ILogger log, string scale);

    [LoggerMessage(LogLevel.Information, "The scale is arbitrary: metres need wheel_odom, imu or scale.camera_height")]
    public static partial void ScaleIsArbitrary(this ILogger log);

    [LoggerMessage(LogLevel.Information, "Located in the map")]
    public static partial void Located(this ILogger log);

    [LoggerMessage(LogLevel.Information, "Searching the map around x {X:0.0}, y {Y:0.0}")]
    public static partial void HintTaken(this ILogger log, double x, double y);

    [LoggerMessage(LogLevel.Warning, "{Topic}: a pose in '{Frame}' is ignored; set rviz's Fixed Frame to '{MapFrame}'")]
    public static partial void HintInOtherFrame(this ILogger log, string topic, string frame, string mapFrame);

    [LoggerMessage("{Subject}: {Text}")]
    public static partial void FaultFound(this ILogger log, LogLevel level, string subject, string text);

    [LoggerMessage(LogLevel.Error, "{Topic} could not be published ({Count} so far), and is tried again")]
    public static partial void PublishingFailed(this ILogger log, Exception error, string topic, long count);

    [LoggerMessage("{Outcome}")]
    public static partial void Done(this ILogger log, LogLevel level, string outcome);
}
