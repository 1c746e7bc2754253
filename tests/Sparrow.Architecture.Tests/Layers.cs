namespace Sparrow.Architecture.Tests;

/// <summary>The folders of a project in rows. Each may use the rows above it, and the folders to its left in its own.</summary>
/// <param name="RootNamespace">The project's.</param>
/// <param name="Rows">From the top.</param>
/// <param name="Contracts">The types of the folder <c>Contracts</c>, which keep the root namespace since they are public.</param>
internal sealed record Layers(string RootNamespace, string[][] Rows, string[] Contracts)
{
    public const string Root = "(root)";
    public const string ContractsFolder = "Contracts";

    public static Layers Library { get; } = new(
        "Sparrow",
        [
            ["Diagnostics", "Numerics", "Geometry", "Threading"],
            [ContractsFolder],
            ["Cameras", "Images", "OpenCv"],
            ["Sensors"],
            ["Window"],
            ["Tracking", "Shutter"],
            ["Mapping"],
            ["Starting"],
            ["Estimation", "Places", "Calibration"],
            [Root],
        ],
        [
            "Estimate", "TrackingState", "Covariance", "MapPoint", "IMapListener", "OdometerSettings", "ScaleSource",
            "Covariances", "SensorSet", "SensorWarning", "Found", "FoundCalibration", "WheelErrors", "ImuBiases",
        ]);

    /// <summary>The top folder that a type lies in, or null if it is not the project's.</summary>
    public string? FolderOf(TypeName type)
    {
        if (type.Namespace == RootNamespace)
        {
            return Contracts.Contains(type.Name) ? ContractsFolder : Root;
        }

        bool isBelowRoot = type.Namespace.StartsWith(RootNamespace + ".", StringComparison.Ordinal);
        return isBelowRoot ? type.Namespace[(RootNamespace.Length + 1)..].Split('.')[0] : null;
    }

    /// <summary>A line for each use that goes the wrong way, and for each folder that is in no row.</summary>
    public IEnumerable<string> Violations(IEnumerable<Use> uses)
    {
        List<string> order = [.. Rows.SelectMany(row => row)];
        SortedSet<string> violations = [];
        foreach (Use use in uses)
        {
            if (FolderOf(use.User) is not string user)
            {
                continue;
            }

            if (!order.Contains(user))
            {
                violations.Add($"{user} is in no row");
            }
            else if (FolderOf(use.Used) is string used && order.IndexOf(used) > order.IndexOf(user))
            {
                violations.Add($"{user} may not use {used}: {use}");
            }
        }

        return violations;
    }
}
