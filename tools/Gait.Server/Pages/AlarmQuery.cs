using Gait.Data.Storage.Engines;
using Gait.Model.Conditions;
using Gait.Server.Alarms;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages;

/// <summary>Which alarms a visitor asks for.</summary>
/// <param name="Show">One of <see cref="Filters"/>.</param>
/// <param name="Kind">One of <see cref="Kinds"/>.</param>
/// <param name="Home">A home's whole name, or empty for all.</param>
/// <param name="Page">From 1; null when none is asked for.</param>
internal sealed record AlarmQuery(string Show, string Kind, string Home, int? Page)
{
    public static readonly (string Word, string Label)[] Filters =
        [("open", "Open"), ("no-outcome", "Acknowledged, with no outcome"), ("all", "All")];

    public static readonly (string Word, string Label)[] Kinds =
        [("any", "Any"), .. AlarmKind.All.Select(kind => (kind, AlarmKind.Label(kind)))];

    public string Link => $"{Links.About("alarms", Home)}&show={Show}&kind={Kind}{(Page > 1 ? $"&page={Page}" : "")}";

    private string Condition => "$1 IN ('any', kind) AND ($2 = '' OR lower(home) = lower($2)) AND " + Show switch
    {
        "open" => "ended_ms IS NULL AND acknowledged_ms IS NULL AND home NOT IN (SELECT home FROM retired)",
        "no-outcome" => "acknowledged_ms IS NOT NULL AND outcome IS NULL",
        _ => "1 = 1",
    };

    public static AlarmQuery Parse(IQueryCollection query) => new(
        Typed.Choice("show", query["show"].ToString(), Filters),
        Typed.Choice("kind", query["kind"].ToString(), Kinds),
        Typed.Storable(query["home"]).Trim(),
        Pager.Parse(query));

    /// <summary>Whether it asks for an open alarm that is not stored.</summary>
    public bool Admits(Alarm alarm) => Show != "no-outcome" && (Kind == "any" || Kind == alarm.Kind) && (Home == "" || Home == alarm.Home);

    public int Count(Session session) => (int)session.Number($"SELECT count(*) FROM alarms WHERE {Condition}", Kind, Home)!;

    public List<Alarm> Read(Session session, Pager pager) => AlarmTable.Some(session, Condition, [Kind, Home], pager.Skipped, Pager.Size);
}
