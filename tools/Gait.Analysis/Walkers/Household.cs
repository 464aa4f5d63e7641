using Gait.Analysis.Common;
using Gait.Analysis.Days;
using Gait.Analysis.Visits;
using NodaTime;

namespace Gait.Analysis.Walkers;

/// <summary>Who walks in a home: what the walkers stage hands to the later ones.</summary>
internal sealed record Household
{
    /// <summary>Never empty. Someone who has left stays in the list.</summary>
    public required IReadOnlyList<HomeResident> Residents { get; init; }

    /// <summary>The days on which walks or hours were left out as someone else's.</summary>
    public IReadOnlyList<CompanyDay> Company { get; init; } = [];

    /// <summary>Who came or went, in the order in which it was found.</summary>
    public IReadOnlyList<HouseholdChange> Changes { get; init; } = [];

    /// <summary>Why the residents' days may hold someone else's walks at present; null where nothing suggests it.</summary>
    public Doubt? Doubt { get; init; }

    /// <summary>The visits that the rooms or the line showed.</summary>
    public VisitsResult Visits { get; init; } = new();

    /// <summary>The periods whose walks and firings are all left out: visits that the rooms showed, and company that was stated.</summary>
    public TimeRanges LeftOutPeriods { get; init; } = TimeRanges.None;

    /// <summary>For each of the line's measured walks, the probability that it was not company's.</summary>
    public IReadOnlyList<double> ResidentWeights { get; init; } = [];

    /// <summary>For each of the line's measured walks, what it most likely was if it was company's.</summary>
    public IReadOnlyList<CompanyKind> CompanyKinds { get; init; } = [];

    /// <summary>Why the speeds were not taken for two residents', as a clause; null where they were.</summary>
    public string? WhyOne { get; init; }

    public bool IsByTags { get; init; }

    /// <summary>What stood in the way of the tags.</summary>
    public IReadOnlyList<string> Lacks { get; init; } = [];
}

/// <param name="Name">"slower", "faster" or a tag's name; null where one person lives.</param>
/// <param name="Days">
/// Each day on which the home was heard, by a walk or a firing. Listed dates are missing, and so are the days on which only the other
/// resident walked.
/// </param>
internal sealed record HomeResident(string? Name, IReadOnlyList<ResidentDay> Days)
{
    /// <summary>The first day of an absence that still lasts, while the other resident goes on walking.</summary>
    public LocalDate? GoneSince { get; init; }

    /// <summary>For each of the line's measured walks, the probability that it was theirs.</summary>
    public IReadOnlyList<double> Weights { get; init; } = [];
}

internal enum CompanyKind
{
    /// <summary>It fell in one of the <see cref="Household.LeftOutPeriods"/>.</summary>
    Visit,

    /// <summary>It was part of a burst of passes at another speed, such as a carer's or a robot's.</summary>
    Burst,

    /// <summary>It was made by a pet or a staying guest.</summary>
    OtherWalker,
}

/// <param name="Date">The local day.</param>
/// <param name="Walks">The expected number of walks that were not a resident's.</param>
/// <param name="Hours">How long the visits lasted. A pet or a guest who stays adds walks and no hours.</param>
internal sealed record CompanyDay(LocalDate Date, double Walks, double Hours);

internal enum HouseholdChangeKind
{
    WalkerCame,
    WalkerLeft,
    MoreCompany,
    LessCompany,
}

/// <param name="Kind">What happened.</param>
/// <param name="Onset">The first day of the new state.</param>
/// <param name="Found">The day on which it was known, from that day and earlier ones.</param>
/// <param name="Summary">One sentence for people.</param>
internal sealed record HouseholdChange(HouseholdChangeKind Kind, LocalDate Onset, LocalDate Found, string Summary)
{
    /// <summary>The resident who came or went; null for company.</summary>
    public string? Resident { get; init; }
}

/// <summary>Walkers who cannot be told apart. No all-clear may be given, and a change may be someone else's.</summary>
/// <param name="Since">The first day that it touches.</param>
/// <param name="Reason">A clause in lower case with no full stop, such as "two people of a similar pace live here".</param>
internal sealed record Doubt(LocalDate Since, string Reason);
