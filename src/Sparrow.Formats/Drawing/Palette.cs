using ScottPlot;

namespace Sparrow.Formats.Drawing;

/// <summary>The colours of Sparrow's pictures.</summary>
internal static class Palette
{
    public static readonly Color Background = new("#0d1117");
    public static readonly Color Panel = new("#151b24");
    public static readonly Color Grid = new("#252e3b");
    public static readonly Color Faint = new("#8b98a9");
    public static readonly Color Text = new("#eef2f7");
    public static readonly Color Accent = new("#ff9f43");
    public static readonly Color Blue = new("#58a6ff");
    public static readonly Color Good = new("#3fb97f");
    public static readonly Color Bad = new("#f85149");
    public static readonly Color Rejected = new("#d2a8ff");
    public static readonly Color Uncorrected = new("#c2598f");
    public static readonly Color Loop = new("#f5e663");

    /// <summary>From deep blue at 0 to pale green at 1.</summary>
    public static readonly IColormap Ramp =
        new ScottPlot.Colormaps.CustomInterpolated([new("#3559c7"), new("#2f9fe0"), new("#4fd8c8"), new("#d5f7dc")]);
}
