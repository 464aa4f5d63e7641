using System.Text.Json.Serialization;
using Gait.Analysis.Walkers;

namespace Gait.Analysis.Episodes;

/// <summary>In the order of how much there is to tell.</summary>
internal enum VerdictKind
{
    Slower,

    [JsonStringEnumMemberName("cannot-tell")]
    CannotTell,
    Faster,

    [JsonStringEnumMemberName("no-change")]
    NoChange,

    [JsonStringEnumMemberName("too-early")]
    TooEarly,
}

/// <summary>What a reader most needs to know of a resident's walking.</summary>
/// <param name="Kind">For programs.</param>
/// <param name="Headline">One sentence.</param>
/// <param name="Detail">How surely, what else has happened, and what to check where nothing can be told.</param>
internal sealed record Verdict(VerdictKind Kind, string Headline, string Detail)
{
    /// <summary>Whether the figures speak of the past, since no walk has been measured lately.</summary>
    [JsonIgnore]
    public bool IsOutOfDate { get; init; }

    /// <summary>Joins the residents' verdicts, and adds who has lately come or gone.</summary>
    /// <param name="residents">The one with most to tell first.</param>
    /// <param name="home">Their home.</param>
    public static Verdict OfHome(IReadOnlyList<Verdict> residents, HomeRecord home)
    {
        const int NewsDays = 60;
        HouseholdChange? news = home.Household.Changes.LastOrDefault(change => change.Found.PlusDays(NewsDays) > home.EndDate);
        bool isSaid = news is null || residents.Any(verdict => Says(verdict, news)) || home.Household.Residents.Any(one =>
            one.GoneSince is not null && news is { Kind: HouseholdChangeKind.WalkerLeft } && news.Resident == one.Name);
        IEnumerable<string> later = residents.Skip(1).Select(verdict => verdict.Headline).Except([residents[0].Headline])
            .Concat(isSaid ? [] : [news!.Summary])
            .Select(sentence =>
                home.Household.Residents.Any(one => one.Name is { } name && sentence.StartsWith(name, StringComparison.Ordinal))
                ? sentence
                : char.ToLowerInvariant(sentence[0]) + sentence[1..]);
        IEnumerable<string> clauses = later.Prepend(residents[0].Headline).Select(sentence => sentence.TrimEnd('.'));
        return residents[0] with { Headline = $"{string.Join("; ", clauses)}." };
    }

    private static bool Says(Verdict verdict, HouseholdChange news) =>
        verdict.Headline.Contains(news.Summary.TrimEnd('.'), StringComparison.OrdinalIgnoreCase);
}
