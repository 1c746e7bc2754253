namespace Sparrow.Ros.Graph;

/// <param name="Namespace">Absolute, and with no closing slash unless it is the root.</param>
/// <param name="Name">The node's own name.</param>
internal sealed record NodeName(string Namespace, string Name)
{
    /// <summary>The name that <c>--enclave</c> gives the process.</summary>
    public string Enclave { get; init; } = "/";

    public string FullName => Expand(Name);

    /// <summary>As in <c>robot.sparrow</c>.</summary>
    public string LoggerName => FullName[1..].Replace('/', '.');

    /// <summary>The absolute form of a relative or private (<c>~/odom</c>) name.</summary>
    public string Expand(string name) => name switch
    {
        ['/', ..] => name,
        ['~', ..] => FullName + name[1..],
        _ => $"{Namespace.TrimEnd('/')}/{name}",
    };
}
