using Gait.Data.Storage.Engines;

namespace Gait.Data.Storage.Provenance;

internal static class ForkTable
{
    private const string Select = "SELECT home, stream, epoch, generation, from_seq, found_ms FROM forks";

    public static List<Fork> OfHomes(Session session, IReadOnlyCollection<string> homes) =>
        session.ReadAmong<Fork>($"{Select} WHERE home {{keys}} ORDER BY generation", homes);

    public static List<Fork> Since(Session session, long sinceMs) =>
        [.. session.Read<Fork>($"{Select} WHERE found_ms >= $1 ORDER BY generation", sinceMs)];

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
}

/// <summary>A gateway whose state was restored has used seq again. Its records from there on are stored under another epoch.</summary>
/// <param name="Home">The home.</param>
/// <param name="Stream">Its walks or its batches.</param>
/// <param name="Epoch">As the gateway names it.</param>
/// <param name="Generation">1 for the stream's first fork.</param>
/// <param name="FromSeq">The lowest seq known to have been used again.</param>
/// <param name="FoundMs">When that was noticed.</param>
internal sealed record Fork(string Home, string Stream, string Epoch, int Generation, long FromSeq, long FoundMs)
{
    public StreamKey Key => new(Home, Stream, Epoch);
}
