using System.Text.RegularExpressions;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Server.Pages.Shared;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages;

/// <summary>Which homes a visitor asks for, and in what order.</summary>
/// <param name="Text">Part of a home's name.</param>
/// <param name="Show">One of <see cref="Filters"/>.</param>
/// <param name="Sort">One of <see cref="Orders"/>, with a minus before it for the reverse.</param>
/// <param name="Page">From 1; null when none is asked for.</param>
internal sealed partial record FleetQuery(string Text, string Show, string Sort, int? Page)
{
    public static readonly (string Word, string Label)[] Filters =
    [
        ("all", "All homes"),
        ("attention", "Needs attention"),
        .. AlarmKind.All.Select(kind => (kind, AlarmKind.Label(kind))),
        ("no-file", "No home file"),
        ("retired", "Retired"),
    ];

    public static readonly (string Word, string Label)[] Orders =
    [
        ("attention", "Attention"), ("home", "Home"), ("speed", "Speed"),
        ("change", "Net change"), ("slope", "Slope"), ("walks", "Walks a day"),
    ];

    public string Column => Sort.TrimStart('-');

    public bool Reversed => Sort.StartsWith('-');

    public string Link =>
        $"/?show={Show}&sort={Sort}{(Text.Length == 0 ? "" : $"&q={Uri.EscapeDataString(Text)}")}{(Page > 1 ? $"&page={Page}" : "")}";

    public static FleetQuery Parse(IQueryCollection query)
    {
        string sort = query["sort"].ToString();
        return new FleetQuery(
            query["q"].ToString().Trim(),
            Typed.Choice("show", query["show"].ToString(), Filters),
            sort.StartsWith('-') ? "-" + Typed.Choice("sort", sort[1..], Orders) : Typed.Choice("sort", sort, Orders),
            Pager.Parse(query));
    }

    public static IEnumerable<FleetRow> OnPage(List<FleetRow> homes, int page) =>
        homes.Chunk(Pager.Size).ElementAtOrDefault(page - 1) ?? [];

    /// <summary>A home that lacks the figure comes last, in either direction.</summary>
    public List<FleetRow> Select(IEnumerable<FleetRow> homes)
    {
        IEnumerable<FleetRow> byName = homes.Where(Matches).OrderBy(home => WithEvenNumbers(home.Home), StringComparer.OrdinalIgnoreCase);
        return Column == "home"
            ? [.. Reversed ? byName.Reverse() : byName]
            : [.. byName.OrderBy(home => (Reversed ? -Key(home) : Key(home)) ?? double.PositiveInfinity)];
    }

    /// <summary>Puts h2 before h10.</summary>
    private static string WithEvenNumbers(string name) =>
        Digits().Replace(name, digits => digits.Value.PadLeft(HomeLimits.NameLength, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    // A search by name finds retired homes too.
    private bool Matches(FleetRow home) =>
        (home.Retired == (Show == "retired") || (Show == "all" && Text.Length > 0))
        && home.Home.Contains(Text, StringComparison.OrdinalIgnoreCase) && Show switch
        {
            "all" or "retired" => true,
            "attention" => home.NeedsAttention,
            "no-file" => !home.HasHomeFile,
            _ => home.Alarms.Any(alarm => alarm.Kind == Show),
        };

    private double? Key(FleetRow home) => Column switch
    {
        "speed" => home.Figures?.Speed,
        "change" => home.Figures?.Overall?.Size,
        "slope" => home.Figures?.SlopePerYear?.Size,
        "walks" => home.Figures?.WalksPerDay,
        _ => home.Rank,
    };
}
