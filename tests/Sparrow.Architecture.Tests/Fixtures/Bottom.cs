using Sparrow.Architecture.Tests.Fixtures.Top;

// Every type here but Innocent and LowerBag uses the folder Top, each in one way only.
namespace Sparrow.Architecture.Tests.Fixtures.Bottom;

internal static class Innocent
{
    public static int Value() => Environment.ProcessorCount;
}

internal sealed class InSignature
{
    public Upper? Field { get; init; }
}

internal sealed class InTypeArgument
{
    public List<Upper[]>? Field { get; init; }
}

internal static class InReference
{
    public static bool Run(ref Upper? upper) => upper is null;
}

internal static class InGenericClass<T>
{
    public static Func<T, int> Run() => _ => Upper.Value();
}

internal static class InBody
{
    public static int Run() => Upper.Value();
}

internal static class InLambda
{
    public static Func<int> Run() => () => Upper.Value();
}

internal static class InClosure
{
    public static Func<Func<int>> Run(int captured) => () => () => captured + Upper.Value();
}

internal static class InLocalFunction
{
    public static int Run(int captured)
    {
        int Local() => captured + Upper.Value();
        return Local();
    }
}

internal static class InIterator
{
    public static IEnumerable<int> Run()
    {
        yield return Upper.Value();
    }
}

internal static class InAsyncMethod
{
    public static async Task<int> Run()
    {
        await Task.Yield();
        return Upper.Value();
    }
}

internal static class InAsyncLambda
{
    public static Func<Task<int>> Run() => async () =>
    {
        await Task.Yield();
        return Upper.Value();
    };
}

internal static class InLocalIterator
{
    public static IEnumerable<int> Run()
    {
        static IEnumerable<int> Local()
        {
            yield return Upper.Value();
        }

        return Local();
    }
}

internal static class InInitializer
{
    public static Func<int> Run { get; } = () => Upper.Value();
}

internal static class InMethodTypeArgument
{
    public static object Run() => Array.Empty<Upper>();
}

internal static class InTypeTest
{
    public static Func<object, bool> Run() => value => value is Upper;
}

internal static class InStaticField
{
    public static int Run() => Upper.Shared;
}

internal static class InNestedType
{
    internal static class Nested
    {
        public static int Run() => Upper.Value();
    }
}

internal sealed class LowerBag<T>
{
    public T[]? Items { get; init; }
}
