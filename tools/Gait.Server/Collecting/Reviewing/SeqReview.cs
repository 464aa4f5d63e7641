using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;
using Gait.Model.Messages;
using Gait.Model.Records;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>Takes a gateway's word for how many records it has made, sent and failed to store.</summary>
/// <param name="work">The transaction.</param>
/// <param name="madeTo">What the database has for each stream.</param>
internal sealed class SeqReview(UnitOfWork work, Dictionary<StreamKey, long> madeTo)
{
    private const int Overtaking = StreamMarks.Overtaking;

    /// <summary>A smaller step of its clock leaves a gateway's records unflagged.</summary>
    private const long ClockStepMs = 2 * 60_000;

    /// <summary>A gateway that is connected reports at least this often.</summary>
    private const long ReportsEveryMs = 11 * 60_000;

    /// <summary>
    /// What the gateway has made and does not count as backlog, it has sent. This shows a loss that no later record reveals.
    /// </summary>
    public static void Mark(UnitOfWork work, StreamKey key, StreamHealth stream)
    {
        if (stream.Next > 1)
        {
            work.Marks.Add(key, stream.Next - 1, Math.Max(0, stream.Next - 1 - stream.Backlog));
        }
    }

    /// <summary>An old report may be from before a restore, so it counts only for a stream that has had none.</summary>
    public void NoteStraggler(ReportPair report)
    {
        foreach ((StreamKey key, StreamHealth stream) in Streams(report).Where(pair => work.ForkCount(pair.Key) == 0))
        {
            Mark(work, key, stream);
        }
    }

    public GatewayRow Review(ReportPair report, GatewayRow row)
    {
        (HealthFacts health, GatewayRow last) = (report.Health, report.Last);
        foreach ((StreamKey key, StreamHealth stream) in Streams(report))
        {
            Reconcile(report, key, stream.Next);
            Mark(work, work.Latest(key), stream);
        }

        bool restarted = !report.IsFirst && !report.IsSameRun;
        if (health.Boot > 0 && (restarted || report.HasStepped))
        {
            long beforeMs = Math.Min(last.TimeMs + ReportsEveryMs ?? 0, health.StartMs ?? 0);
            work.AskForLastWalk(report.Walks, health.Walks.Next, beforeMs, report.NowMs, sureBelowSeq: last.NextSeq);
        }

        // A flash that takes no walk may not have kept their count either. The last report before the restart has it.
        long unstored = Math.Max(0, health.Unstored - last.Unstored);
        long waited = restarted && last.Waiting > 0 ? last.Waiting - StoredLate(report) : 0;
        long lost = Math.Max(unstored, waited) + (restarted && health.Boot > 0 ? Supplanted(report) : 0);
        return row with { Waiting = health.Waiting, Unstored = health.Unstored, NeverStored = last.NeverStored + lost };
    }

    private static (StreamKey Key, StreamHealth Stream)[] Streams(ReportPair report) =>
        [(report.Walks, report.Health.Walks), (report.Walks with { Stream = StreamKey.Events }, report.Health.Events)];

    /// <summary>Where more is known of a stream than the gateway has made, its state was restored, or a seq was absurd.</summary>
    private void Reconcile(ReportPair report, StreamKey key, long next)
    {
        StreamKey latest = work.Latest(key);
        long beyond = Math.Max(madeTo.GetValueOrDefault(latest), work.Marks.MadeTo(latest)) - (next - 1);
        if (next < 1 || beyond <= 0 || work.QuarantineOf(key)?.Kind == Quarantine.Copied)
        {
            return;
        }

        if (WasRestored(report, latest, next))
        {
            work.Fork(key, next, report.NowMs, further: true);
        }
        else if (!report.Message.Retained && (beyond > Overtaking || !(report.IsFirst || report.IsRepeat)))
        {
            work.WriteMarks();
            StreamRepair.Rewind(work.Session, latest, next - 1);
        }
    }

    private bool WasRestored(ReportPair report, StreamKey latest, long next)
    {
        bool wentBack = latest.Stream == StreamKey.Walks && report.HasGoneBack && report.Last.NextSeq <= StreamMarks.HighestLikelySeq;
        return wentBack || (report.Health.Boot > 0 && (!report.IsSameRun || report.HasStepped) && work.Session.Number(
            $"SELECT count(*) FROM {StreamKey.TableOf(latest.Stream)} "
            + "WHERE home = $1 AND epoch = $2 AND seq BETWEEN $3 AND $4 AND time_ms < $5",
            latest.Home, latest.Epoch, next, next + Overtaking, report.Health.StartMs ?? 0) > 0);
    }

    /// <summary>Walks that the last report counted, and whose gaps have been filled by later ones from a restored state.</summary>
    private long Supplanted(ReportPair report) => work.Session.Number(
        $"""
        SELECT count(*) FROM walks WHERE home = $1 AND epoch = $2 AND seq BETWEEN $3 - {Overtaking} AND $3 - 1
            AND time_ms > $4 AND flags & {(int)WalkFlag.ClockNotSynced} = 0
        """,
        report.Home, work.LatestAt(report.Walks, report.Last.HeardMs).Epoch, report.Last.NextSeq,
        report.Last.TimeMs == report.Last.TrustedMs ? report.Last.TimeMs + ClockStepMs ?? long.MaxValue : long.MaxValue) ?? 0;

    /// <summary>Walks that waited at the last report and reached the flash after it.</summary>
    private long StoredLate(ReportPair report) => work.Session.Number(
        "SELECT count(*) FROM walks WHERE home = $1 AND epoch = $2 AND seq BETWEEN $3 AND $4 AND time_ms <= $5",
        report.Home, work.Latest(report.Walks).Epoch, report.Last.NextSeq, report.Last.NextSeq + report.Last.Waiting - 1,
        report.Last.TimeMs ?? 0) ?? 0;
}
