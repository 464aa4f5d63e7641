using Gait.Data.Reading;
using Gait.Data.Storage.Engines;
using Gait.Model.Recordings;

namespace Gait.Data.Importing;

/// <summary>
/// Finds a file's rows among the stored ones where their times were rounded, as by a spreadsheet, or their states read the other
/// way round. Importing both would double them.
/// </summary>
internal sealed class NearCopy(Session session, string home, ImportedFile file) : IEarlierCopy
{
    private const int MinuteMs = 60_000;
    private const int SecondMs = 1000;

    /// <summary>Less than the time between two copies in a burst.</summary>
    private const int TenthMs = 100;

    private const int FewestInARow = 4;

    // A cut through a burst leaves several reads with the same bytes on either side.
    private readonly int _tellingRun = file.Kind == RecordingKind.Capture ? 32 : 8;

    public string? Find()
    {
        foreach (Comparison comparison in Comparisons())
        {
            int run = 0;
            foreach (Mark? twin in Twins(comparison))
            {
                run = twin is null ? 0 : run + 1;
                if (run >= _tellingRun || (run >= FewestInARow && run == file.Tally.Used && file.Kind != RecordingKind.Capture))
                {
                    return "with slightly other times or with other states, as when a spreadsheet has rounded the times in one of two copies";
                }
            }
        }

        return null;
    }

    public IEnumerable<HashSet<Mark>> Stored() => Comparisons().Select(comparison => Twins(comparison).OfType<Mark>().ToHashSet());

    private static IEnumerable<Mark?> Twins(Comparison comparison)
    {
        Dictionary<string, List<Mark>> left = comparison.Stored.GroupBy(mark => mark.What).ToDictionary(same => same.Key, same => same.ToList());
        var passed = new Dictionary<string, int>();
        foreach (Mark row in comparison.Fresh)
        {
            List<Mark> marks = left.GetValueOrDefault(row.What) ?? [];
            int next = passed.GetValueOrDefault(row.What);
            while (next < marks.Count && marks[next].UtcMs <= row.UtcMs && !IsNear(row, marks[next]))
            {
                next++;
            }

            bool found = next < marks.Count && IsNear(row, marks[next]);
            passed[row.What] = found ? next + 1 : next;
            yield return found ? marks[next] : null;
        }
    }

    private static bool IsNear(Mark a, Mark b)
    {
        int coarserMs = Math.Max(StepMs(a.UtcMs), StepMs(b.UtcMs));
        int withinMs = StepMs(a.UtcMs) == StepMs(b.UtcMs) ? TenthMs : coarserMs;
        return a.UtcMs == b.UtcMs || (a.Active == b.Active && Math.Abs(a.UtcMs - b.UtcMs) < withinMs);
    }

    private static int StepMs(long utcMs) => utcMs % MinuteMs == 0 ? MinuteMs : utcMs % SecondMs == 0 ? SecondMs : TenthMs;

    private IEnumerable<Comparison> Comparisons() => Comparison.Of(session, home, file, _ => MinuteMs);
}
