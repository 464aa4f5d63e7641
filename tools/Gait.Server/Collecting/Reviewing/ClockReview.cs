using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>
/// Holds a gateway's clock against the collector's, and flags the walks that it may have misdated. A report from the future proves
/// a fault. One from the past may only have waited in a queue, so it needs a second that comes as much later as it was made.
/// </summary>
internal sealed class ClockReview(UnitOfWork work, ReportPair report)
{
    private const long ToleranceMs = FutureTimes.ToleranceMs;
    private const long SecondLookMs = 20_000;

    private HealthFacts Health => report.Health;

    private GatewayRow Last => report.Last;

    public GatewayRow Review(GatewayRow row)
    {
        if (Health.UtcMs is not { } utcMs)
        {
            return row;
        }

        long skewMs = utcMs - report.NowMs;
        bool right = Math.Abs(skewMs) <= ToleranceMs;
        bool wrong = !right && (skewMs > 0 || Last.SkewMs is not null || utcMs < Last.TrustedMs - ToleranceMs || KeepsPace());
        long fromSeq = Math.Min(Last.TrustedSeq ?? 1, Health.Walks.Next);
        if (wrong)
        {
            // Without a report that was right, only this run is known to have had the wrong clock.
            long latestTrueMs = Last.TrustedSeq is null ? Health.StartMs!.Value - ToleranceMs : 0;
            if (Last.SkewMs is null || !report.IsSameRun)
            {
                Flag(new SuspectTimes(report.Home, Health.Epoch, fromSeq, SuspectTimes.Open, 0, latestTrueMs));
                string side = skewMs > 0 ? "ahead of" : "behind";
                work.Warnings.Add(
                    $"{report.Home}: the gateway's clock is {Spans.Describe(skewMs)} {side} this computer's. Its walks get flag 8.");
            }

            return row with
            {
                SkewMs = report.Message.Retained && skewMs < 0 ? Last.SkewMs ?? skewMs : skewMs,
                TrustedSeq = Last.TrustedSeq is null ? null : fromSeq,
            };
        }

        if (!report.IsSameRun || report.HasStepped)
        {
            FlagOutOfPlace(fromSeq, utcMs, right);
        }

        if (!right)
        {
            LookAgain();
            return row;
        }

        if (Last.SkewMs is not null)
        {
            EndSuspicion(utcMs);
        }

        return row with { SkewMs = null, TrustedSeq = Math.Max(1, Health.Walks.Next), TrustedMs = utcMs };
    }

    private bool KeepsPace()
    {
        long apartMs = (Health.UptimeS - Last.UptimeS) * 1000;
        return report.IsSameRun && !report.Message.Retained && apartMs >= SecondLookMs / 2
            && Math.Abs(report.NowMs - Last.HeardMs - apartMs) <= 3000 + (apartMs / 50);
    }

    private void LookAgain()
    {
        if (!report.IsSameRun || report.HasStepped || Last.TrustedMs == Last.TimeMs || Last.HeardMs == Last.TimeMs)
        {
            work.Ask(new Question(report.Home, Health.Epoch, Question.Health), report.NowMs + SecondLookMs);
        }
    }

    /// <summary>The walks since the last report that was right were made between that and this one, whatever they say.</summary>
    private void FlagOutOfPlace(long fromSeq, long utcMs, bool right)
    {
        long? earliestMs = report.HasStepped && right ? utcMs - ((Health.UptimeS - Last.UptimeS) * 1000)
            : Health.Boot == 1 ? Health.StartMs
            : Last.TrustedMs;
        fromSeq = Last.TrustedSeq is null && Health.Boot != 1 && !report.IsFirst ? Math.Max(1, Last.NextSeq) : fromSeq;
        if (earliestMs is { } knownMs && fromSeq < Health.Walks.Next)
        {
            Flag(new SuspectTimes(report.Home, Health.Epoch, fromSeq, Health.Walks.Next - 1, knownMs - ToleranceMs, utcMs + ToleranceMs));
        }
    }

    private void EndSuspicion(long utcMs)
    {
        SuspectTimesTable.Close(work.Session, report.Walks, Health.Walks.Next - 1);
        if (Last.SkewMs > 0 && report.IsSameRun && !report.HasStepped)
        {
            // The clocks agree again though the gateway's has not moved, so it was the collector's that was wrong.
            SuspectTimesTable.ClearDatedAhead(work.Session, report.Home, Health.StartMs!.Value, utcMs);
        }
    }

    private void Flag(SuspectTimes suspect) => SuspectTimesTable.Apply(work.Session, suspect, work.Parts(report.Walks));
}
