using System.Globalization;
using Gait.Model;
using Gait.Model.Conditions;
using Gait.Model.Text;
using Microsoft.AspNetCore.Http;

namespace Gait.Server.Pages;

/// <summary>Which homes a visitor asks for, and in what order.</summary>
/// <param name="Text">Part of a home's name.</param>
/// <param name="Show">One of <see cref="Filters"/>.</param>
/// <param name="Sort">One of <see cref="Orders"/>, with a minus before it for the reverse.</param>
/// <param name="Page">From 1; null when none is asked for.</param>
internal sealed record FleetQuery(string Text, string Show, string Sort, int? Page)
{
    public const int PageSize = 50;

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
        string page = query["page"].ToString();
        return new FleetQuery(
            query["q"].ToString().Trim(),
            Choice("show", query["show"].ToString(), Filters),
            sort.StartsWith('-') ? "-" + Choice("sort", sort[1..], Orders) : Choice("sort", sort, Orders),
            page.Length == 0 ? null : int.TryParse(page, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0
                ? number
                : throw new BadInputException($"page is {Excerpt.Of(page)}. Give a whole number from 1."));
    }

    public static int PagesFor(int homes) => Math.Max(1, (homes + PageSize - 1) / PageSize);

    public static IEnumerable<FleetRow> OnPage(List<FleetRow> homes, int page) =>
        page > PagesFor(homes.Count) ? [] : homes.Skip((page - 1) * PageSize).Take(PageSize);

    /// <summary>A home that lacks the figure comes last, in either direction.</summary>
    public List<FleetRow> Select(IEnumerable<FleetRow> homes)
    {
        IEnumerable<FleetRow> byName = homes.Where(Matches).OrderBy(home => home.Home, StringComparer.OrdinalIgnoreCase);
        return Column == "home"
            ? [.. Reversed ? byName.Reverse() : byName]
            : [.. byName.OrderBy(home => (Reversed ? -Key(home) : Key(home)) ?? double.PositiveInfinity)];
    }

    private static string Choice(string name, string given, (string Word, string Label)[] choices) =>
        given.Length == 0 ? choices[0].Word : Array.Find(choices, choice => choice.Word == given).Word
            ?? throw new BadInputException(
                $"{name} is {Excerpt.Of(given)}. Choose from {string.Join(", ", choices.Select(one => one.Word))}.");

    private bool Matches(FleetRow home) =>
        home.Retired == (Show == "retired") && home.Home.Contains(Text, StringComparison.OrdinalIgnoreCase) && Show switch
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
