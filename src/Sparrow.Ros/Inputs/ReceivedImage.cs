using Sparrow.Ros.Sensors;

namespace Sparrow.Ros.Inputs;

/// <summary>An image on its way from the graph to the odometer. The object is reused for later images.</summary>
internal sealed class ReceivedImage
{
    public GreyBuffer Pixels { get; } = new();

    public DecodedImage Header { get; set; }

    /// <summary>When the message arrived, as a <see cref="System.Diagnostics.Stopwatch"/> timestamp.</summary>
    public long Arrival { get; set; }

    /// <summary>In milliseconds, or 0 if it is not known.</summary>
    public double Exposure { get; set; }

    /// <summary>Goes up each time the stamps jump back, as in a looped bag.</summary>
    public int Epoch { get; set; }
}
