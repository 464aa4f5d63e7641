using NodaTime;

namespace Gait.Analysis.Changes;

/// <summary>Whole days on which next to nothing was heard. The person was away, or the system was off.</summary>
internal sealed record Absence(LocalDate From, LocalDate Through)
{
    public int Days => Period.DaysBetween(From, Through) + 1;
}
