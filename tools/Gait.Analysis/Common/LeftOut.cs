namespace Gait.Analysis.Common;

/// <summary>How much the analyses did not use. A walk or firing is counted once: by date first, then visit, then flag.</summary>
internal sealed record LeftOut
{
    /// <summary>The listed dates that fall within the recording.</summary>
    public int ListedDays { get; init; }

    public int WalksOnListedDays { get; init; }

    public int FiringsOnListedDays { get; init; }

    public int Visits { get; init; }

    public double VisitHours { get; init; }

    public int WalksInVisits { get; init; }

    public int FiringsInVisits { get; init; }

    /// <summary>Walks outside those visits that were more likely than not someone else's.</summary>
    public int CompanyWalks { get; init; }

    /// <summary>Walks flagged as unsteady or of uncertain timing.</summary>
    public int FlaggedWalks { get; init; }

    /// <summary>Walks whose time can never be known.</summary>
    public int UndatedWalks { get; init; }

    public string Describe()
    {
        List<string> parts = [];
        if (ListedDays > 0)
        {
            parts.Add($"{Wording.Count(ListedDays, "listed day")} ({Amount(WalksOnListedDays, FiringsOnListedDays)})");
        }

        if (Visits > 0)
        {
            string hours = $"{Wording.Number(VisitHours, 1)} hours in all";
            parts.Add($"{Wording.Count(Visits, "likely visit")} ({hours}, {Amount(WalksInVisits, FiringsInVisits)})");
        }

        if (CompanyWalks > 0)
        {
            parts.Add($"{Wording.Count(CompanyWalks, "walk")} that someone else, a pet or a robot probably made");
        }

        if (FlaggedWalks > 0)
        {
            parts.Add($"{Wording.Count(FlaggedWalks, "walk")} flagged as unsteady or of uncertain timing");
        }

        if (UndatedWalks > 0)
        {
            parts.Add($"{Wording.Count(UndatedWalks, "walk")} without a time");
        }

        return parts.Count == 0 ? "Nothing was left out." : $"Left out: {Wording.List(parts)}.";
    }

    private static string Amount(int walks, int firings) => $"{Wording.Count(walks, "walk")}, {Wording.Count(firings, "firing")}";
}
