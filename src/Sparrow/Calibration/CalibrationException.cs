namespace Sparrow.Calibration;

/// <summary>A recording cannot give the calibration. The message is one line: why not, and what to record instead.</summary>
internal sealed class CalibrationException(string message) : Exception(message);
