namespace Sparrow.Simulation;

/// <summary>How a room is furnished around a path.</summary>
internal sealed record RoomSettings
{
    public static RoomSettings Default { get; } = new();

    /// <summary>Steps at which the path is looked at: much closer together than the clearance, on any path of a test.</summary>
    public int PathSamples { get; init; } = 500;

    /// <summary>In metres, from the path to the walls, so that boxes fit between.</summary>
    public double Margin { get; init; } = 3.5;

    /// <summary>In metres, from the path's highest point to the ceiling.</summary>
    public double Headroom { get; init; } = 3;

    /// <summary>In metres, from the path to the nearest box, so that none fills the view.</summary>
    public double Clearance { get; init; } = 0.9;

    /// <summary>In square metres: cluttered enough for depth to vary in every view.</summary>
    public double FloorPerBox { get; init; } = 5;

    /// <summary>In metres: how far a box may begin inside a wall, so that some stand against it.</summary>
    public double WallOverlap { get; init; } = 0.3;

    /// <summary>In metres, along each axis: a crate.</summary>
    public double SmallestBox { get; init; } = 0.4;

    /// <summary>In metres: a pallet.</summary>
    public double WidestBox { get; init; } = 1.2;

    /// <summary>In metres: a shelf.</summary>
    public double TallestBox { get; init; } = 2.2;

    /// <summary>In metres: under twice the clearance, so that no box juts into a corridor around the path.</summary>
    public double CorridorWidth { get; init; } = 1.6;

    /// <summary>In metres, as in an office.</summary>
    public double CorridorHeight { get; init; } = 2.4;

    /// <summary>In metres: the thickness of a corridor's panels, too little to change the floor's height.</summary>
    public double Lining { get; init; } = 0.001;
}
