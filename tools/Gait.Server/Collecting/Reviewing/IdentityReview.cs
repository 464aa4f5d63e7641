using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;
using Gait.Model.Messages;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>Finds records that are not the home's own: a second gateway's, a copy's, or those that a board brought along.</summary>
internal sealed class IdentityReview(Round round, Report report)
{
    /// <summary>Two gateways whose clocks differ show no overlap. They are known by taking turns this often.</summary>
    private const int ReturnsWithoutOverlap = 3;

    /// <summary>Uptime is in whole seconds, so one run's start wavers by that much.</summary>
    private const long SameStartMs = 1500;

    private const long SlackMs = 60_000;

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
            LookForEarlierHome();
            return Last;
        }

        if (IsCopy() && round.HoldOn(report.Walks) is null)
        {
            round.HoldAsCopied(report.Home, Health.Epoch, report.NowMs);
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
            HoldSecond(Last.FirstTurn > other.FirstTurn ? Last : other);
        }

        return row with { Returns = row.Returns + 1 };
    }

    private static bool AreClose(long? aMs, long? bMs) => aMs - bMs is > -SameStartMs and < SameStartMs;

    // The run before the last one is still going.
    private bool IsCopy() => Health.Boot > 0 && Health.Boot == Last.PriorBoot && Health.UtcMs >= Last.TimeMs
        && AreClose(Health.StartMs, Last.PriorStartMs) && (Health.Boot != Last.Boot || !AreClose(Health.StartMs, Last.StartMs));

    private void SeekAgain(string epoch) =>
        StreamRepair.Reopen(round.Session, round.Latest(new StreamKey(report.Home, StreamKey.Walks, epoch)));

    private void HoldSecond(GatewayRow second)
    {
        Array.ForEach(StreamKey.Both, stream => Withdraw(new Hold(new StreamKey(report.Home, stream, second.Epoch), Hold.SecondGateway, report.NowMs)));

        // Its line would pass for a recalibration. The home's own gateway names its line again in every report.
        round.Session.Execute(
            "DELETE FROM line_history WHERE home = $1 AND time_ms >= $2",
            report.Home,
            Math.Max(second.StartMs ?? 0, report.NowMs - LatestReports.QuietMs));
        round.Warnings.Add($"{report.Home}: two gateways run under this name. The records of the newer, epoch {second.Epoch}, are set aside.");
    }

    /// <summary>Firmware that does not know whose journal it holds carries its epoch, and its count of boots, to the next home.</summary>
    private void LookForEarlierHome()
    {
        if (Health.Boot < 2)
        {
            return;
        }

        GatewayRow? earlier = GatewayTable.Elsewhere(round.Session, report.Home, Health.Epoch, Health.Boot);
        bool moved = earlier is not null && earlier.NextSeq <= Health.Walks.Next
            && (earlier.TimeMs <= Health.StartMs + SlackMs || earlier.SkewMs is not null
                || earlier.HeardMs <= report.NowMs - (Health.UptimeS * 1000) + SlackMs);
        bool erased = ErasedTable.Find(round.Session, report.Walks.InAnyHome)?.Boot is > 0 and long boot && boot < Health.Boot
            && ErasedTable.Find(round.Session, report.Walks) is null;
        if (!moved && !erased)
        {
            return;
        }

        round.WriteMarks();
        foreach ((string stream, StreamHealth progress) in new[] { (StreamKey.Walks, Health.Walks), (StreamKey.Events, Health.Events) })
        {
            StreamKey key = report.Walks with { Stream = stream };
            (long settledTo, long madeTo) = moved ? StreamTable.EndsOf(round.Session, key with { Home = earlier!.Home }) : (0, 0);
            if (moved && madeTo >= progress.Next)
            {
                // The old home knows of more than the board has made, so an absurd seq has spoiled its account.
                settledTo = madeTo = stream == StreamKey.Walks ? Math.Max(0, earlier!.NextSeq - 1) : 0;
            }

            if (erased && ErasedTable.Find(round.Session, key.InAnyHome) is { } range)
            {
                settledTo = madeTo = Math.Max(madeTo, range.ToSeq);
                ErasedTable.Add(round.Session, key, range);
                round.Session.Execute(
                    $"DELETE FROM {StreamKey.TableOf(stream)} WHERE home = $1 AND epoch = $2 AND seq <= $3", key.Home, key.Epoch, range.ToSeq);
            }

            StreamRepair.SkipTo(round.Session, key, settledTo);
            Withdraw(new Hold(key, Hold.Moved, report.NowMs)
            {
                OtherHome = moved ? earlier!.Home : null,
                SureTo = madeTo,
                DoubtedTo = progress.Next - 1,
                OwnFromMs = Health.StartMs - SameStartMs,
                OwnToMs = Health.UtcMs,
            });
        }

        round.Warnings.Add($"{report.Home}: its board was in {(moved ? earlier!.Home : "another home")}. What it measured there is set aside.");
    }

    private void NoteFormer(FormerJournal former)
    {
        StreamKey key = report.Walks with { Epoch = former.Epoch };
        if (round.HoldOn(key) is null && former.From <= StreamMarks.HighestLikelySeq)
        {
            string? home = GatewayTable.Elsewhere(round.Session, report.Home, former.Epoch, long.MaxValue)?.Home;
            round.Hold(new Hold(key, Hold.Moved, report.NowMs) { OtherHome = home });
            StreamRepair.SkipTo(round.Session, key, Math.Max(former.From - 1, ErasedTable.Find(round.Session, key.InAnyHome)?.ToSeq ?? 0));
        }

        SeqReview.Mark(round, key, former.Walks);
    }

    private void Withdraw(Hold hold)
    {
        round.Hold(hold);
        for (int generation = 0; generation <= round.ForkCount(hold.Key); generation++)
        {
            RejectedTable.Withdraw(round.Session, hold, hold.Key.InGeneration(generation).Epoch);
        }
    }
}
