using System.Collections;
using Gait.Model.Records;

namespace Gait.Analysis.Days;

/// <summary>A home's firings as its stored days have them. Most stages need only the summaries, so the runs are fetched on demand.</summary>
/// <param name="days">Those with a walk or a firing.</param>
/// <param name="fetchRuns">Gives each day's packed runs, in order.</param>
internal sealed class StoredFirings(IReadOnlyList<DaySummary> days, Func<List<byte[]>> fetchRuns) : IReadOnlyCollection<Firing>
{
    private List<byte[]>? _runs;

    public IReadOnlyList<DaySummary> Days => days;

    public int Count { get; } = days.Sum(day => day.Firings);

    /// <summary>Call it before closing the database, if the firings may be wanted afterwards.</summary>
    public List<byte[]> Fetch() => _runs ??= Count == 0 ? [] : fetchRuns();

    public IEnumerator<Firing> GetEnumerator() => Fetch().SelectMany(day => FiringRun.Spread(FiringRun.Unpack(day))).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
