using Sparrow.Cameras;

namespace Sparrow.Formats.Cameras;

/// <summary>One program's way of writing a camera down. <see cref="CalibrationFile"/> lists them all.</summary>
internal interface ICalibrationFormat
{
    /// <summary>As its users call it.</summary>
    string Name { get; }

    /// <summary>
    /// The cameras that the images may come from, the likeliest first; none if the file is of another format.
    /// A sensor's size is 0×0 if the file does not give it.
    /// </summary>
    /// <exception cref="InputException">The file is of this format, but cannot be read.</exception>
    IEnumerable<CameraCalibration> Read(CalibrationText text);
}
