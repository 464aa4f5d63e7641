namespace Gait.Server.Report.Charts;

/// <summary>The chart colours. They stay apart for colour-blind readers.</summary>
internal enum ChartColor
{
    Blue,
    Orange,
    Green,
    Grey,
    Purple,
}
