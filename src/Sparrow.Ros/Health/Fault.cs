using Sparrow.Ros.Messages;

namespace Sparrow.Ros.Health;

/// <summary>Something that is missing or wrong, with its cure.</summary>
/// <param name="Level">An error keeps the node from tracking, a warning makes it worse, and the rest is worth knowing.</param>
/// <param name="Subject">A few words that stay the same while the figures in the text change.</param>
/// <param name="Text">One line.</param>
internal sealed record Fault(DiagnosticLevel Level, string Subject, string Text)
{
    public static Fault Error(string subject, string text) => new(DiagnosticLevel.Error, subject, text);

    public static Fault Warning(string subject, string text) => new(DiagnosticLevel.Warning, subject, text);

    public static Fault Note(string subject, string text) => new(DiagnosticLevel.Ok, subject, text);

    public override string ToString() => $"{Subject}: {Text}";
}
