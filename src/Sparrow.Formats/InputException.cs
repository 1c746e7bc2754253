namespace Sparrow.Formats;

/// <summary>Something is wrong with what the user gave. The message is one line that names the file or topic and the cause.</summary>
internal sealed class InputException(string source, string cause, Exception? inner = null) : Exception($"{source}: {cause}", inner)
{
    public string Cause { get; } = cause;
}
