using Sparrow.Architecture.Tests.Fixtures.Bottom;

namespace Sparrow.Architecture.Tests.Fixtures.Top;

internal sealed class Upper
{
    public static readonly int Shared = Environment.ProcessorCount;

    public static int Value() => Innocent.Value();
}

internal sealed class UpperBag<T>
{
    public T[]? Items { get; init; }
}
