using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Recordings;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>A run of a file's rows beside what earlier imports stored around them, without the rows on which both agree.</summary>
/// <param name="Fresh">The file's rows that are not stored, in time order.</param>
/// <param name="Stored">The stored rows that are not among the file's, in time order.</param>
internal sealed record Comparison(Mark[] Fresh, Mark[] Stored)
{
    /// <summary>Streams the runs that have both. The session is free between them.</summary>
    /// <param name="session">The database.</param>
    /// <param name="home">The home's name.</param>
    /// <param name="file">The file.</param>
    /// <param name="marginMs">How far around a run of rows to look.</param>
    public static IEnumerable<Comparison> Of(Session session, string home, ImportedFile file, Func<TimeRange, int> marginMs)
    {
        // A walk with an identity is known by that, whatever a spreadsheet did to its time.
        IEnumerable<Input> rows = file.Rows.Where(
            row => row.UtcMs != Inputs.Undated && (file.Kind != RecordingKind.WalksCsv || row.ToWalk().Epoch == WalkMerge.ImportEpoch));
        foreach (Input[] run in rows.Chunk(Database.FiringsPerTransaction))
        {
            int aroundMs = marginMs(new TimeRange(run[0].UtcMs, run[^1].UtcMs + 1));
            HashSet<Mark> stored =
                [.. TimeRuns.Around(run.Select(row => row.UtcMs), aroundMs).SelectMany(range => Read(session, home, file.Kind, range))];
            Mark[] fresh = stored.Count == 0 ? [] : [.. run.Select(row => Mark.Of(row, file.Kind)).Distinct().Where(mark => !stored.Remove(mark))];
            if (fresh.Length > 0 && stored.Count > 0)
            {
                yield return new Comparison(fresh, [.. stored.OrderBy(mark => mark.UtcMs)]);
            }
        }
    }

    private static IEnumerable<Mark> Read(Session session, string home, RecordingKind kind, TimeRange range) => kind switch
    {
        RecordingKind.EventLog => ImportedFirings.Read(session, home, range).Select(Mark.Of),
        RecordingKind.WalksCsv => new ImportedWalks(session, home).Read(range)
            .Where(stored => stored.Walk.AtMs.Count == 0).Select(stored => Mark.Of(stored.Walk)),
        _ => InputTable.Read(session, home, range).Where(hour => SourceName.KindOf(hour.Source) == kind)
            .SelectMany(hour => hour.Inputs).Where(row => range.Contains(row.UtcMs)).Select(row => Mark.Of(row, kind)),
    };
}
