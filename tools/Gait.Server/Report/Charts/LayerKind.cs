namespace Gait.Server.Report.Charts;

internal enum LayerKind
{
    Line,
    Dots,
    Band,
    Bars,

    /// <summary>Dashed upright lines.</summary>
    Marks,

    /// <summary>A dashed line across.</summary>
    Level,

    /// <summary>Tinted stretches of the x axis.</summary>
    Shade,
}
