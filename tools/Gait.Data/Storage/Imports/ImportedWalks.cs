using Gait.Data.Storage.Engines;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Storage.Imports;

/// <summary>The walks that came from files. A gateway's walks, whose epochs the collector knows, are never touched here.</summary>
internal sealed class ImportedWalks(Session session, string home)
{
    private const string FromFiles = "FROM walks WHERE home = $1 AND epoch NOT IN (SELECT epoch FROM streams WHERE home = $1)";
    private const string Named = "WITH named (home, epoch, seq) AS ({rows})";
    private const string AreNamed = "WHERE (home, epoch, seq) IN (SELECT home, epoch, seq FROM named)";

    /// <summary>The range's walks in time order, each with the source that measures it, if one does.</summary>
    public List<(Walk Walk, string? Source)> Read(TimeRange range)
    {
        Dictionary<(string, long), string?> sources = session.Read<(string Epoch, long Seq, string? Source)>(
            $"SELECT epoch, seq, source {FromFiles} AND time_ms >= $2 AND time_ms < $3",
            home,
            range.FromUtcMs,
            range.UntilUtcMs).ToDictionary(row => (row.Epoch, row.Seq), row => row.Source);
        return
        [
            .. WalkTable.Read(session, home, range).Where(walk => sources.ContainsKey((walk.Epoch, walk.Seq)))
                .Select(walk => (walk, sources[(walk.Epoch, walk.Seq)])),
        ];
    }

    public long Count(TimeRange range) =>
        session.Number("SELECT count(*) FROM walks WHERE home = $1 AND time_ms >= $2 AND time_ms < $3", home, range.FromUtcMs, range.UntilUtcMs) ?? 0;

    /// <summary>Removes dated walks and adds a source's. The history of the line follows, so that it marks only real changes.</summary>
    /// <param name="removed">Stored walks.</param>
    /// <param name="added">Walks that are known to be new.</param>
    /// <param name="source">The source that measured those.</param>
    public void Change(IReadOnlyList<Walk> removed, IReadOnlyList<Walk> added, string source)
    {
        long[] timesMs = [.. removed.Concat(added).Select(walk => walk.UtcMs!.Value)];
        if (timesMs.Length == 0)
        {
            return;
        }

        List<(long UtcMs, string Line)> history = LineHistoryTable.Read(session, home);
        session.ExecuteRows($"{Named} DELETE FROM walks {AreNamed}", Identities(removed));
        foreach (long utcMs in history.Select(entry => entry.UtcMs).Intersect(removed.Select(walk => walk.UtcMs!.Value)))
        {
            session.Execute("DELETE FROM line_history WHERE home = $1 AND time_ms = $2", home, utcMs);
        }

        foreach (Walk[] chunk in added.Chunk(Database.WalksPerTransaction))
        {
            session.ExecuteRows(
                $"WITH named (home, epoch, seq, source) AS ({{rows}}) UPDATE walks SET source = (SELECT source FROM named LIMIT 1) {AreNamed}",
                Identities(WalkMerge.Insert(session, home, chunk)).Text(_ => source));
        }

        NoteLines(history, timesMs.Min(), timesMs.Max());
    }

    // The first walk after the change is looked at too, since its line may be in force again from there.
    private void NoteLines(List<(long UtcMs, string Line)> history, long firstMs, long lastMs)
    {
        const string Measured = $"{FromFiles} AND at_ms <> '[]'";
        long nextMs = session.Number($"SELECT time_ms {Measured} AND time_ms > $2 ORDER BY time_ms LIMIT 1", home, lastMs) ?? lastMs;
        var walks = session.Read<(long UtcMs, string? Source)>(
            $"SELECT time_ms, source {Measured} AND time_ms >= $2 AND time_ms <= $3",
            home,
            firstMs,
            nextMs).ToList();
        LineHistoryTable.Note(
            session,
            from walk in walks
            let line = walk.Source is null ? LineHistoryTable.InForce(history, walk.UtcMs) : SourceName.LineOf(walk.Source)
            where line is not null
            select (home, walk.UtcMs, line));
    }

    private Rows<Walk> Identities(IReadOnlyList<Walk> walks) =>
        new Rows<Walk>(walks).Text(_ => home).Text(walk => walk.Epoch).Number(walk => walk.Seq);
}
