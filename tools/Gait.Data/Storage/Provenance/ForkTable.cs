using System.Data.Common;
using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class ForkTable
{
    private const string Select = "SELECT home, stream, epoch, generation, from_seq, found_ms FROM forks";

    public static List<Fork> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.QueryAmong($"{Select} WHERE home {{keys}} ORDER BY generation", Read, homes);

    public static List<Fork> Since(Session session, long sinceMs) =>
        [.. session.Query($"{Select} WHERE found_ms >= $1 ORDER BY generation", Read, sinceMs)];

    /// <summary>Stores a fork, or lowers it. What the earlier generations lack from there on went with the old state.</summary>
    public static void Save(Session session, Fork fork)
    {
        (string home, string stream, string epoch) = fork.Key;
        session.Execute(
            """
            INSERT INTO forks (home, stream, epoch, generation, from_seq, found_ms) VALUES ($1, $2, $3, $4, $5, $6)
            ON CONFLICT (home, stream, epoch, generation) DO UPDATE SET from_seq = excluded.from_seq
            """,
            home, stream, epoch, fork.Generation, fork.FromSeq, fork.FoundMs);
        for (int generation = 0; generation < fork.Generation; generation++)
        {
            StreamRepair.Close(session, fork.Key.InGeneration(generation), epoch, fork.FromSeq);
        }

        StreamRepair.BeginAt(session, fork.Key.InGeneration(fork.Generation), epoch, fork.FromSeq);
    }

    private static Fork Read(DbDataReader row) => new(row.StreamKey(), row.GetInt32(3), row.GetInt64(4), row.GetInt64(5));
}
