using Gait.Analysis.Changes;
using Gait.Analysis.Common;
using Gait.Server.Alarms;
using Gait.Server.Fleet;
using Gait.Server.Watching;
using NodaTime;

namespace Gait.Server.Pages;

/// <summary>The table of homes.</summary>
/// <param name="homes">All of them.</param>
/// <param name="query">Which to show.</param>
/// <param name="now">The time.</param>
internal sealed class FleetPage(List<FleetRow> homes, FleetQuery query, Instant now)
{
    private const int AlarmsInRow = 3;
    private const int StaleDays = 7;

    public bool Simulated { get; init; }

    /// <summary>What is wrong with the service or the whole fleet.</summary>
    public Markup Notices { get; init; } = Markup.None;

    public string ToHtml()
    {
        List<FleetRow> chosen = query.Select(homes);
        int pages = FleetQuery.PagesFor(chosen.Count);
        int page = Math.Min(query.Page ?? 1, pages);
        int attention = homes.Count(home => home.NeedsAttention);
        string count = Wording.Count(homes.Count(home => !home.Retired), Simulated ? "simulated home" : "home");
        string nothing =
            homes.Count == 0 ? "No home is known yet. One appears when its gateway reports, or after gait home add." : "No home matches.";
        return Layout.Page("All homes", "fleet", Markup.Of(
            $"""
            <h1>{count}, {(attention == 0 ? "none" : Wording.Number(attention))} needing attention</h1>
            {Notices}
            <form class="find" method="get" action="/">
            <label>Name <input type="search" name="q" value="{query.Text}"></label>
            <label>Show <select name="show">{Options(FleetQuery.Filters, query.Show)}</select></label>
            <label>Sort by <select name="sort">{Options(FleetQuery.Orders.SelectMany(BothWays), query.Sort)}</select></label>
            <button>Apply</button>
            </form>
            {(chosen.Count == 0 ? Markup.Of($"""<p class="lacks">{nothing}</p>""") : Table(FleetQuery.OnPage(chosen, page)))}
            {(pages == 1 ? Markup.None : Pager(page, pages, chosen.Count))}
            <p class="aside">The figures run to each home's last midnight. Net change is the present speed less that of the first four weeks.
            The small figures are 95% intervals, and a change is in bold when its interval leaves out zero. None of this is a diagnosis.</p>
            """));
    }

    private static (string Word, string Label)[] BothWays((string Word, string Label) order) =>
        [order, ($"-{order.Word}", $"{order.Label}, reversed")];

    private static IEnumerable<Markup> Options(IEnumerable<(string Word, string Label)> choices, string chosen) =>
        choices.Select(
            choice => Markup.Of($"""<option value="{choice.Word}"{(choice.Word == chosen ? " selected" : "")}>{choice.Label}</option>"""));

    private static string Signed(double speed) => Wording.CmS(speed, 0) switch
    {
        "0" => "0",
        ['-', .. var size] => $"\u2212{size}",
        var size => $"+{size}",
    };

    private static Markup Change(SpeedChange? change, string label)
    {
        string style = change?.Interval switch { { High: < 0 } => "slower", { Low: > 0 } => "faster", _ => "unclear" };
        return change is null
            ? Figure(label, Wording.Missing)
            : Figure(label, Signed(change.Size), $"{Signed(change.Interval.Low)} to {Signed(change.Interval.High)}", style);
    }

    private static Markup Figure(string label, string value, string? small = null, string style = "") =>
        Markup.Of($"""<td class="figure {style}" data-label="{label}"><span>{value}</span> <small>{small}</small></td>""");

    private static string DayOfOld(Alarm alarm) => alarm.History ? Wording.Iso(alarm.Day) : "";

    private static Markup Attention(FleetRow home)
    {
        bool oldNews = home.Alarms.Any(alarm => alarm is { History: true, Kind: AlarmKind.Slowing });
        IEnumerable<Markup> items = home.Alarms.Take(AlarmsInRow)
            .Select(alarm => Markup.Of($"<li>{AlarmList.Tag(alarm)} {alarm.Summary} <small>{DayOfOld(alarm)}</small></li>"))
            .Concat(home.Alarms.Count > AlarmsInRow ? [Markup.Of($"<li>and {home.Alarms.Count - AlarmsInRow} more</li>")] : [])
            .Concat(oldNews ? [Markup.Of($"<li><small>In all: {home.Figures?.Verdict}</small></li>")] : [])
            .Concat(home.Troubles.Select(trouble => Markup.Of($"<li>{trouble}</li>")));
        string?[] calm = [home.Analysed is null ? "Not analysed yet." : home.Figures?.Verdict, .. home.Problems];
        return home.NeedsAttention
            ? Markup.Of($"<ul>{items}</ul>")
            : Markup.Of($"<small>{string.Join(" · ", calm.OfType<string>())}</small>");
    }

    private Markup Table(IEnumerable<FleetRow> shown) => Markup.Of(
        $"""
        <table>
        <thead><tr>{Heading("home")}{Heading("speed", "cm/s")}{Heading("change", "cm/s")}{Heading("slope", "cm/s a year")}{Heading("walks")}
        <th class="trend">Trend <small>up to a year</small></th>{Heading("attention")}</tr></thead>
        <tbody>
        {shown.Select(Row)}</tbody>
        </table>
        """);

    private Markup Heading(string column, string? unit = null)
    {
        bool sorted = query.Column == column;
        string link = (query with { Sort = sorted && !query.Reversed ? $"-{column}" : column, Page = null }).Link;
        string label = Array.Find(FleetQuery.Orders, order => order.Word == column).Label;
        string state = !sorted ? "none" : query.Reversed ? "descending" : "ascending";
        return Markup.Of($"""<th class="{column}" aria-sort="{state}"><a href="{link}">{label}</a> <small>{unit}</small></th>""");
    }

    private Markup Row(FleetRow home)
    {
        HomeFigures figures = home.Figures ?? new HomeFigures();
        string? caveat = figures switch
        {
            { Speed: null } => null,
            { LastDay: { } last } when last.PlusDays(StaleDays) < now.InUtc().Date => $"to {Wording.Iso(last)}",
            { Calibrated: false } => "uncalibrated",
            _ => null,
        };
        string?[] facts =
        [
            home.Retired ? "retired" : home.State is null or GatewayState.Unknown ? null : Wording.Word(home.State),
            home.HasHomeFile ? null : "no home file",
        ];
        return Markup.Of(
            $"""
            <tr class="{(home.NeedsAttention ? "flagged" : "")}">
            <th class="home" scope="row"><a href="{Links.Home(home.Home)}">{home.Home}</a>
            <small>{string.Join(", ", facts.OfType<string>())}</small></th>
            {Figure("Speed\ncm/s", Wording.CmS(figures.Speed, 0), caveat)}
            {Change(figures.Overall, "Change\ncm/s")}
            {Change(figures.SlopePerYear, "Slope\ncm/s a year")}
            {Figure("Walks\na day", Wording.Number(figures.WalksPerDay, figures.WalksPerDay < 5 ? 1 : 0))}
            <td class="trend">{TrendLine.Of(figures.Weeks)}</td>
            <td class="attention">{Attention(home)}</td>
            </tr>

            """);
    }

    private Markup Pager(int page, int pages, int count)
    {
        Markup Step(int to, string label) =>
            to == page || to < 1 || to > pages ? Markup.None : Markup.Of($"""<a href="{(query with { Page = to }).Link}">{label}</a>""");
        return Markup.Of(
            $"""
            <nav class="pager">{Step(1, "First")}{Step(page - 1, "Previous")}
            <span>Page {page} of {Wording.Number(pages)}, {Wording.Count(count, "home")}</span>
            {Step(page + 1, "Next")}{Step(pages, "Last")}</nav>
            """);
    }
}
