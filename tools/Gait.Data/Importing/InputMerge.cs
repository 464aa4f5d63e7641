using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;

namespace Gait.Data.Importing;

/// <summary>Adds a file's rows to a source's inputs, so that any pieces of a recording, in any order, make up the same whole.</summary>
internal sealed class InputMerge(Session session, string home, string source)
{
    private readonly SourceTable _table = new(session, home, source);
    private HashSet<string>? _otherLines;

    /// <summary>Rows that were left out because their time has been measured with another line.</summary>
    public long UnderOtherLine { get; private set; }

    /// <summary>Returns how many rows were new.</summary>
    public long Add(ImportedFile file, Action check)
    {
        _otherLines ??= [.. _table.Others().Where(other => other.Value && SourceName.KindOf(other.Key) == file.Kind).Select(other => other.Key)];
        long added = 0;
        List<Input> rows = [];
        foreach (Input row in file.Rows)
        {
            if (rows.Count >= Database.FiringsPerTransaction && row.UtcMs != rows[^1].UtcMs)
            {
                check();
                added += session.InTransaction(() => Add(rows, file));
                rows.Clear();
            }

            rows.Add(row);
        }

        return added + session.InTransaction(() => Add(rows, file));
    }

    /// <summary>
    /// Merges two lists of one instant. In a log timed in whole seconds their order tells the direction of a walk, so it is kept:
    /// by the rows that both have, or else by which recording came from before.
    /// </summary>
    private static List<Input> MergeInstant(IEnumerable<Input> stored, IEnumerable<Input> offered, bool offeredIsEarlier)
    {
        List<Input> merged = [.. stored];
        List<Input> waiting = [];
        int after = 0;
        foreach (Input row in offered)
        {
            int twin = merged.FindIndex(after, row.HasSameData);
            if (twin >= 0)
            {
                merged.InsertRange(twin, waiting);
                after = twin + waiting.Count + 1;
                waiting.Clear();
            }
            else if (merged.Count(row.HasSameData) < offered.Count(row.HasSameData))
            {
                waiting.Add(row);
            }
        }

        merged.InsertRange(after > 0 || offeredIsEarlier ? after : merged.Count, waiting);
        return merged;
    }

    private long Add(List<Input> rows, ImportedFile file)
    {
        session.Lock(home);
        ILookup<long, Input> offered = rows.ToLookup(row => InputHour.HourOf(row.UtcMs));
        ILookup<long, InputHour> stored = InputTable.At(session, home, offered.Select(hour => hour.Key)).ToLookup(hour => hour.HourMs);
        List<InputHour> changed = [];
        long added = 0;
        foreach (IGrouping<long, Input> hour in offered)
        {
            InputHour[] others = [.. stored[hour.Key].Where(other => _otherLines!.Contains(other.Source))];
            List<Input> free = [.. hour.Where(row => !others.Any(other => other.Covers(row.UtcMs)))];
            UnderOtherLine += hour.Count() - free.Count;
            List<Input> before = stored[hour.Key].FirstOrDefault(own => own.Source == source)?.Inputs ?? [];
            List<Input> after = before.Count == 0 ? free : Merge(before, free, file);
            if (after.Count > before.Count)
            {
                added += after.Count - before.Count;
                changed.Add(new InputHour(hour.Key, source, after));
            }
        }

        if (changed.Count > 0)
        {
            InputTable.Write(session, home, changed);
            _table.NoteChange(rows.First(row => row.UtcMs >= changed[0].HourMs).UtcMs);
        }

        return added;
    }

    private static List<Input> Merge(List<Input> stored, List<Input> offered, ImportedFile file)
    {
        ILookup<long, Input> storedAt = stored.ToLookup(row => row.UtcMs);
        ILookup<long, Input> offeredAt = offered.ToLookup(row => row.UtcMs);
        return
        [
            .. stored.Concat(offered).Select(row => row.UtcMs).Distinct().Order().SelectMany(utcMs => MergeInstant(
                storedAt[utcMs],
                offeredAt[utcMs],
                offeredIsEarlier: utcMs > file.Span!.Value.FromUtcMs || (utcMs == stored[0].UtcMs && utcMs < stored[^1].UtcMs))),
        ];
    }
}
