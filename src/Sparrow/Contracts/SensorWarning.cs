namespace Sparrow;

/// <summary>Something that is wrong with a sensor or its installation, which only the motion could show.</summary>
/// <param name="Title">A few words, which stay the same.</param>
/// <param name="Text">The cause, and what to do.</param>
internal sealed record SensorWarning(string Title, string Text);
