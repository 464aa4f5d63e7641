using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;
using Gait.Model.Diaries;
using Gait.Model.Messages;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>Finds records that are not the home's own: a second gateway's, a copy's, or those that a board brought along.</summary>
internal sealed class IdentityReview(UnitOfWork work, ReportPair report)
{
    /// <summary>Two gateways whose clocks differ show no overlap. They are known by taking turns this often.</summary>
    private const int ReturnsWithoutOverlap = 3;

    /// <summary>Uptime is in whole seconds, so one run's start wavers by that much.</summary>
    private const long SameStartMs = 1500;

    private HealthFacts Health => report.Health;

    private GatewayRow Last => report.Last;

    /// <param name="other">The home's present gateway, if that is another.</param>
    public GatewayRow Review(GatewayRow? other)
    {
        if (Health.Former is { } former)
        {
            NoteFormer(former);
        }

        if (report.IsFirst)
        {
            if (other is not null && !report.IsOlderThan(other))
            {
                DiaryTable.Put(work.Session, report.Home, NewBoard());
            }

            return Last;
        }

        if (IsCopy() && work.QuarantineOf(report.Walks) is null)
        {
            work.QuarantineCopies(report.Home, Health.Epoch, report.NowMs);
        }

        GatewayRow row = report.IsSameRun ? Last : Last with { PriorBoot = Last.Boot, PriorStartMs = Last.StartMs, Returns = 0 };
        if (other is null)
        {
            return row;
        }

        SeekAgain(Health.Epoch);
        if (!report.IsSameRun || report.IsRepeat || Health.Boot == 0)
        {
            return row;
        }

        // A board that was replaced is not heard again without a new boot.
        if ((Health.UtcMs >= other.StartMs && other.TimeMs >= Health.StartMs) || row.Returns + 1 >= ReturnsWithoutOverlap)
        {
            SeekAgain(other.Epoch);
            QuarantineSecond(Last.FirstTurn > other.FirstTurn ? Last : other);
        }

        return row with { Returns = row.Returns + 1 };
    }

    private static string NewBoardNote(string epoch) => $"The gateway began a new journal, {epoch}, as a new or erased board does.";

    private DiaryEntry NewBoard()
    {
        LocalDate today = new LocalCalendar(DiaryTable.HomeOf(work.Session, report.Home).Zone).DateOf(report.NowMs);
        return new DiaryEntry(DiaryKind.Board, today, today) { Note = NewBoardNote(Health.Epoch) };
    }

    private static bool AreClose(long? aMs, long? bMs) => aMs - bMs is > -SameStartMs and < SameStartMs;

    /// <summary>Whether the boot before the last one is still reporting, which only a copy of the state explains.</summary>
    private bool IsCopy() => Health.Boot > 0 && Health.Boot == Last.PriorBoot && Health.UtcMs >= Last.TimeMs
        && AreClose(Health.StartMs, Last.PriorStartMs) && (Health.Boot != Last.Boot || !AreClose(Health.StartMs, Last.StartMs));

    private void SeekAgain(string epoch) =>
        StreamRepair.Reopen(work.Session, work.Latest(new StreamKey(report.Home, StreamKey.Walks, epoch)));

    private void QuarantineSecond(GatewayRow second)
    {
        Array.ForEach(StreamKey.Both, stream =>
            Withdraw(new Quarantine(new StreamKey(report.Home, stream, second.Epoch), Quarantine.SecondGateway, report.NowMs)));

        work.Session.Execute("DELETE FROM diary WHERE home = $1 AND who IS NULL AND note = $2", report.Home, NewBoardNote(second.Epoch));

        // Its line would pass for a recalibration. The home's own gateway names its line again in every report.
        work.Session.Execute(
            "DELETE FROM line_history WHERE home = $1 AND time_ms >= $2",
            report.Home,
            Math.Max(second.StartMs ?? 0, report.NowMs - LatestReports.QuietMs));
        work.Warnings.Add(
            $"{report.Home}: two gateways run under this name. The records of the newer, epoch {second.Epoch}, are set aside.");
    }

    private void NoteFormer(FormerJournal former)
    {
        StreamKey key = report.Walks with { Epoch = former.Epoch };
        if (work.QuarantineOf(key) is null && former.From <= StreamMarks.HighestLikelySeq)
        {
            string? home = GatewayTable.EarlierHome(work.Session, report.Home, former.Epoch);
            work.Impose(new Quarantine(key, Quarantine.Moved, report.NowMs) { OtherHome = home });
            StreamRepair.SkipTo(work.Session, key, Math.Max(former.From - 1, ErasedTable.Find(work.Session, key.InAnyHome)?.ToSeq ?? 0));
        }

        SeqReview.Mark(work, key, former.Walks);
    }

    private void Withdraw(Quarantine quarantine)
    {
        work.Impose(quarantine);
        for (int generation = 0; generation <= work.ForkCount(quarantine.Key); generation++)
        {
            RejectedTable.Withdraw(work.Session, quarantine, quarantine.Key.InGeneration(generation).Epoch);
        }
    }
}
