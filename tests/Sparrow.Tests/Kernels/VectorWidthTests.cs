using System.Diagnostics;
using System.Numerics;
using System.Reflection;
using System.Runtime.Intrinsics.X86;

namespace Sparrow.Tests.Kernels;

/// <summary>A process has one vector width for life, so the kernel tests run again in a child process for each.</summary>
public class VectorWidthTests
{
    [SkippableTheory]
    [InlineData(128, "DOTNET_EnableAVX", "0")]
    [InlineData(128, "DOTNET_MaxVectorTBitWidth", "128")]
    [InlineData(256, "DOTNET_EnableAVX512", "0")]
    [InlineData(512, "DOTNET_MaxVectorTBitWidth", "512")]
    public async Task TheKernelsPassAtEachWidth(int bits, string variable, string value)
    {
        Skip.IfNot(bits == 128 || (bits == 256 ? Avx2.IsSupported : Avx512F.IsSupported), $"This processor has no {bits}-bit vectors.");
        ProcessStartInfo start =
            new("dotnet", [typeof(VectorWidthTests).Assembly.Location]) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment[variable] = value;
        start.Environment["DOTNET_PreferredVectorBitWidth"] = $"{bits}";

        using Process child = Process.Start(start)!;
        string[] output = await Task.WhenAll(child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync());

        Assert.True(output[0].Trim() == $"{bits} bits: {Cases().Count()} passed", string.Concat(output));
    }

    private static IEnumerable<(MethodInfo Test, object[] Arguments)> Cases() =>
        from type in new[] { typeof(ImageKernelTests), typeof(TrackingKernelTests), typeof(ShutterKernelTests), typeof(WindowKernelTests) }
        from test in type.GetMethods().Where(method => method.IsDefined(typeof(FactAttribute)))
        from arguments in test.GetCustomAttributes<InlineDataAttribute>().SelectMany(data => data.GetData(test)).DefaultIfEmpty([])
        select (test, arguments);

    private static void Main()
    {
        int passed = 0;
        foreach ((MethodInfo test, object[] arguments) in Cases())
        {
            test.Invoke(Activator.CreateInstance(test.DeclaringType!), arguments);
            passed++;
        }

        Console.WriteLine($"{8 * Vector<byte>.Count} bits: {passed} passed");
    }
}
