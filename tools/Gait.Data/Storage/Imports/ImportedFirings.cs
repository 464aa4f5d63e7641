using Gait.Data.Storage.Days;
using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage.Imports;

/// <summary>The firings that came from files. Their batches have no identity, unlike a gateway's.</summary>
internal static class ImportedFirings
{
    private const string Where = "WHERE home = $1 AND epoch IS NULL AND time_ms >= $2 AND time_ms < $3";

    public static IEnumerable<Firing> Read(Session session, string home, TimeRange range) =>
        Batches(session, home, range).SelectMany(batch => batch).Where(firing => range.Contains(firing.UtcMs));

    /// <summary>Removes the range's firings that are <paramref name="unwanted"/>, and returns how many.</summary>
    public static int Remove(Session session, string home, TimeRange range, Predicate<Firing> unwanted)
    {
        // The runs of dropped firings do not tell a file's from a gateway's, so they stay where a gateway has sent any.
        if (session.Number("SELECT 1 FROM streams WHERE home = $1 AND stream = $2 AND made_to > 0", home, StreamKey.Events) is null)
        {
            FiringRunTable.Remove(session, home, range, unwanted);
        }

        List<List<Firing>> batches = Batches(session, home, range);
        int removed = batches.Sum(batch => batch.RemoveAll(firing => range.Contains(firing.UtcMs) && unwanted(firing)));
        if (removed > 0)
        {
            session.Execute($"DELETE FROM batches {Where}", home, range.FromUtcMs - BatchTable.MaxSpanMs, range.UntilUtcMs);
            BatchTable.Insert(session,
            [
                .. batches.Where(batch => batch.Count > 0)
                    .Select(batch => new BatchRow(home, null, null, batch[0].UtcMs, 0, EventsJson.Format(batch, batch[0].UtcMs))),
            ]);
        }

        return removed;
    }

    private static List<List<Firing>> Batches(Session session, string home, TimeRange range)
    {
        var json = new EventsJson();
        return
        [
            .. session.Read<(long TimeMs, string Events)>(
                $"SELECT time_ms, events FROM batches {Where}", home, range.FromUtcMs - BatchTable.MaxSpanMs, range.UntilUtcMs)
                .Select(row =>
                {
                    List<Firing> batch = [];
                    json.Parse(row.Events, row.TimeMs, batch);
                    return batch;
                }),
        ];
    }
}
