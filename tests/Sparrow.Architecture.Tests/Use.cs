using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace Sparrow.Architecture.Tests;

/// <summary>A type that is not nested in another. A nested type counts as the one around it.</summary>
internal sealed record TypeName(string Namespace, string Name)
{
    public override string ToString() => $"{Namespace}.{Name}";
}

/// <summary>One type's mention of another, in a signature or in a body.</summary>
internal sealed record Use(TypeName User, TypeName Used)
{
    /// <summary>Every use that the types of an assembly make.</summary>
    public static Use[] AllIn(Assembly assembly)
    {
        // A program of top-level statements has no namespace, and belongs to its project's root.
        string root = assembly.GetName().Name!;
        TypeName NameOf(IType type) => new(
            type.Namespace.FullName.Length > 0 ? type.Namespace.FullName : root,
            type.FullName.Split('+', '/', '`')[0].Split('.')[^1]);

        // A function pointer has no namespace. Nor has a generic parameter, but the loader takes all T[] for the first type's.
        static IEnumerable<IType> UsedBy(IType type) => type.Dependencies
            .Select(dependency => dependency.Target)
            .Where(target => target.Namespace is not null && !target.IsGenericParameter);

        IEnumerable<IType> types = new ArchLoader().LoadAssembly(assembly).Build().Types;
        return [.. types.SelectMany(UsedBy, (user, used) => new Use(NameOf(user), NameOf(used))).Distinct()];
    }

    public override string ToString() => $"{User} uses {Used}";
}
