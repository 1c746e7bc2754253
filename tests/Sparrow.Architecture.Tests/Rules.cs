using System.Reflection;

namespace Sparrow.Architecture.Tests;

/// <summary>Each rule gives a line for everything that breaks it.</summary>
internal static class Rules
{
    /// <summary>How many uses are named for each link of a cycle.</summary>
    private const int Examples = 3;

    /// <summary>The uses that lie on a cycle of namespaces: those from whose end a chain of uses leads back to their start.</summary>
    public static IEnumerable<string> Cycles(IEnumerable<Use> uses, Func<TypeName, string> namespaceOf)
    {
        Use[] crossings = [.. uses.Where(use => namespaceOf(use.User) != namespaceOf(use.Used))];
        ILookup<string, string> usedBy = crossings.ToLookup(use => namespaceOf(use.User), use => namespaceOf(use.Used));
        return crossings
            .GroupBy(use => (From: namespaceOf(use.User), To: namespaceOf(use.Used)))
            .Where(link => Reachable(link.Key.To, usedBy).Contains(link.Key.From))
            .Select(link => $"{link.Key.From} -> {link.Key.To}: {string.Join("; ", link.Take(Examples))}")
            .Order();
    }

    public static IEnumerable<string> OpenCvOutside(string allowedNamespace, IEnumerable<Use> uses) =>
        uses.Where(use => use.Used.Namespace.Split('.')[0] == "OpenCvSharp" && use.User.Namespace != allowedNamespace)
            .Select(use => use.ToString());

    public static IEnumerable<string> ConsoleAndFiles(IEnumerable<Use> uses) =>
        uses.Where(use => use.Used.ToString() is "System.Console" or "System.IO.File").Select(use => use.ToString());

    /// <summary>The static fields and properties whose type is a record of settings. No test could vary what reads one.</summary>
    public static IEnumerable<string> StaticSettings(IEnumerable<Type> types)
    {
        const BindingFlags anyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        static bool IsSettings(Type type) => type.Name.EndsWith("Settings", StringComparison.Ordinal);

        return types
            .Where(type => type.GetFields(anyStatic).Any(field => IsSettings(field.FieldType))
                || type.GetProperties(anyStatic).Any(property => IsSettings(property.PropertyType)))
            .Select(type => $"{type.FullName} has static settings");
    }

    private static HashSet<string> Reachable(string start, ILookup<string, string> usedBy)
    {
        HashSet<string> reached = [];
        Stack<string> pending = new([start]);
        while (pending.TryPop(out string? next))
        {
            foreach (string used in usedBy[next].Where(reached.Add))
            {
                pending.Push(used);
            }
        }

        return reached;
    }
}
