using Gait.Backend.Storage;
using Gait.Backend.Storage.Engines;

namespace Gait.Backend.Collecting;

/// <summary>Decides which missing records to ask for, when to ask again, and when they are lost.</summary>
/// <param name="graceMs">How long a gap may stand before the first request: another collector may be about to fill it.</param>
/// <param name="warn">Told of records that are given up.</param>
internal sealed class ResendPlanner(long graceMs, Action<string> warn)
{
    public const long FirstRetryMs = 10_000;
    public const long LongestRetryMs = 600_000;

    /// <summary>A record that this many resends have passed over is damaged in flash.</summary>
    public const int AnswersBeforeLost = 6;

    // Also limits how many gateways start a resend at once after a broker has lost its queue.
    private const int StreamsPerLook = 500;

    // A gateway serves one range at a time, so near gaps go in one request, at the price of a few repeats.
    private const int BridgedRecords = 20;

    /// <summary>Returns the requests to publish now. They are already noted as made.</summary>
    public List<ResendRequest> Look(Session session, long nowMs)
    {
        List<ResendRequest> requests = [];
        List<string> losses = [];
        session.InTransaction(() =>
        {
            StreamTable.SettleComplete(session, StreamKey.Walks);
            StreamTable.SettleComplete(session, StreamKey.Events);
            foreach (var home in StreamTable.TakeDue(session, nowMs, StreamsPerLook).GroupBy(state => state.Key.Home))
            {
                // A gateway takes only ids that grow.
                long id = nowMs;
                foreach (StreamState due in home)
                {
                    (StreamState state, List<Gap> gaps) = Review(session, due, nowMs, losses);
                    if (state.AskMs <= nowMs)
                    {
                        requests.Add(new ResendRequest(id++, state.Key, FirstRange(gaps)));
                        state = Asked(state, requests[^1], nowMs);
                    }

                    StreamTable.Save(session, state);
                }
            }

            return requests;
        });
        losses.ForEach(warn);
        return requests;
    }

    private static StreamState Asked(StreamState state, ResendRequest request, long nowMs) => state with
    {
        AskMs = nowMs + Math.Min(LongestRetryMs, FirstRetryMs << Math.Min(state.Asks, 10)),
        Asks = state.Asks + 1,
        AskedId = request.Id,
        AskedTo = request.Range.To,
    };

    private static Gap FirstRange(List<Gap> gaps)
    {
        Gap range = gaps[0];
        foreach (Gap gap in gaps.Skip(1))
        {
            if (gap.From - range.To - 1 > BridgedRecords)
            {
                break;
            }

            range = range with { To = gap.To };
        }

        return range;
    }

    private (StreamState State, List<Gap> Gaps) Review(Session session, StreamState state, long nowMs, List<string> losses)
    {
        long after = state.SettledTo > 0 ? state.SettledTo : StreamTable.ErasedTo(session, state.Key);
        List<Gap> gaps = StreamTable.Gaps(session, state.Key, after, state.SentTo);
        bool stuck = gaps.Count > 0 && gaps[0].From == state.SettledTo + 1 && state.Answers >= AnswersBeforeLost && state.AskMs <= nowMs;
        long goneTo = stuck ? Math.Min(gaps[0].To, state.AskedTo ?? 0) : state.GoneTo;

        long lost = 0;
        foreach (Gap gap in gaps.Where(gap => gap.From <= goneTo).Select(gap => gap with { To = Math.Min(gap.To, goneTo) }))
        {
            StreamTable.GiveUp(session, state.Key, gap);
            lost += gap.To - gap.From + 1;
        }

        if (lost > 0)
        {
            string records = state.Key.Stream == StreamKey.Walks ? "walk(s)" : "batch(es) of firings";
            losses.Add(
                $"{state.Key.Home}: {lost} {records} of epoch {state.Key.Epoch} never arrived, and the gateway cannot resend them.");
        }

        List<Gap> open = [.. gaps.Where(gap => gap.To > goneTo).Select(gap => gap with { From = Math.Max(gap.From, goneTo + 1) })];
        long settledTo = open.Count > 0 ? open[0].From - 1 : Math.Max(after, state.SentTo);
        if (open.Count > 0 && settledTo == state.SettledTo && state.AskMs is not null)
        {
            return (state, open);
        }

        return (state with { SettledTo = settledTo, AskMs = open.Count > 0 ? nowMs + graceMs : null, Asks = 0, Answers = 0 }, open);
    }
}
