using Gait.Data.Reading;
using Gait.Data.Storage.Engines;
using Gait.Model.Recordings;

namespace Gait.Data.Importing;

/// <summary>
/// Finds a table's walks among the stored ones where their speeds have been corrected since. Two walks may share a rounded time, so
/// one such pair tells only if the times before and after it in the file are stored too.
/// </summary>
internal sealed class RevisedCopy(Session session, string home, ImportedFile file) : IEarlierCopy
{
    // A walk with a finer time is known by that alone.
    private const int SecondMs = 1000;

    private readonly HashSet<Mark> _superseded = [];

    public string? Find()
    {
        HashSet<long> newMs = [];
        foreach (Comparison comparison in file.Kind == RecordingKind.WalksCsv ? Comparison.Of(session, home, file, _ => 0) : [])
        {
            HashSet<long> freshMs = [.. comparison.Fresh.Select(mark => mark.UtcMs)];
            _superseded.UnionWith(comparison.Stored.Where(mark => mark.UtcMs % SecondMs == 0 && freshMs.Contains(mark.UtcMs)));
            newMs.UnionWith(freshMs.Except(comparison.Stored.Select(mark => mark.UtcMs)));
        }

        HashSet<long> revisedMs = [.. _superseded.Select(mark => mark.UtcMs)];
        long[] timesMs = revisedMs.Count == 0 ? [] : [.. file.Rows.Select(row => row.UtcMs).Where(utcMs => utcMs != Inputs.Undated).Distinct()];
        bool IsNew(int index) => index >= 0 && index < timesMs.Length && newMs.Contains(timesMs[index]);
        return timesMs.Length > 1 && timesMs.Index().Any(time => revisedMs.Contains(time.Item) && !IsNew(time.Index - 1) && !IsNew(time.Index + 1))
            ? $"{_superseded.Count} of them with another speed, as after a corrected number or --distance (if they are further walks "
                + "at the same times, give both files together with --replace)"
            : null;
    }

    public IEnumerable<HashSet<Mark>> Stored() => [_superseded];
}
