using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Server.Fleet;
using Gait.Server.Watching;
using NodaTime;

namespace Gait.Server.Pages.Shared;

/// <summary>A number in the table of homes.</summary>
/// <param name="Label">Stands above it on a phone, where the table has no headings.</param>
/// <param name="Value">The number.</param>
/// <param name="Small">Its interval, or a caveat.</param>
/// <param name="Style">Its class in the style sheet.</param>
internal sealed record FigureCell(string Label, string Value, string? Small = null, string Style = "");

/// <summary>A home's row in the table, in words.</summary>
internal sealed class HomeCells(FleetRow home, LocalDate today)
{
    private const int StaleDays = 7;

    private readonly HomeFigures _figures = home.Figures ?? new HomeFigures();

    public FleetRow Home => home;

    public IEnumerable<string> Facts => new[]
    {
        home.Retired ? "retired" : home.State is null or GatewayState.Unknown ? null : Wording.Word(home.State),
        home.HasHomeFile ? null : "no home file",
    }.OfType<string>();

    public FigureCell[] Figures =>
    [
        new("Speed\ncm/s", Wording.CmS(_figures.Speed, 0), Caveat),
        Change("Change\ncm/s", _figures.Overall),
        Change("Slope\ncm/s a year", _figures.SlopePerYear),
        new("Walks\na day", Wording.Number(_figures.WalksPerDay, _figures.WalksPerDay < 5 ? 1 : 0)),
    ];

    public TrendLine? Trend => TrendLine.Of(_figures.Weeks);

    /// <summary>What is said of a home that needs no attention.</summary>
    public IEnumerable<string> Remarks =>
        home.Problems.Prepend(home.Analysed is null ? "Not analysed yet." : home.Figures?.Verdict).OfType<string>();

    private string? Caveat => _figures switch
    {
        { Speed: null } => null,
        { LastDay: { } last } when last.PlusDays(StaleDays) < today => $"to {Wording.Iso(last)}",
        { Calibrated: false } => "uncalibrated",
        _ => null,
    };

    private static FigureCell Change(string label, SpeedChange? change) => change is null
        ? new(label, Wording.Missing)
        : new(
            label,
            Signed(change.Size),
            $"{Signed(change.Interval.Low)} to {Signed(change.Interval.High)}",
            change.Interval switch { { High: < 0 } => "slower", { Low: > 0 } => "faster", _ => "unclear" });

    private static string Signed(double speed) => Wording.CmS(speed, 0) switch
    {
        "0" => "0",
        ['-', .. var size] => $"\u2212{size}",
        var size => $"+{size}",
    };
}
