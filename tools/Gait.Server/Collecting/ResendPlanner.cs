using System.Runtime.InteropServices;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model.Messages;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Collecting;

/// <summary>Decides which missing records to ask for, and when to ask again. It gives up only what a gateway calls gone.</summary>
/// <param name="graceMs">How long a gap may stand before the first request: another collector may be about to fill it.</param>
/// <param name="log">Told of records that are given up.</param>
internal sealed class ResendPlanner(long graceMs, ILogger log)
{
    public const long FirstRetryMs = 10_000;
    public const long LongestRetryMs = 600_000;

    // Also limits how many gateways start a resend at once after a broker has lost its queue.
    private const int StreamsPerLook = 500;

    // A gateway serves one range at a time, so near gaps go in one request, at the price of a few repeats.
    private const int BridgedRecords = 20;

    // Each request costs the gateway a write to flash, so a gap that never fills is not asked for after every walk for good.
    private const int EagerAsks = 20;

    /// <summary>Returns the requests to publish now. They are already noted as made.</summary>
    public List<ResendRequest> Look(Session session, long nowMs)
    {
        List<ResendRequest> requests = [];
        List<string> losses = [];
        Dictionary<string, int> asked = [];
        long latestMs = nowMs + graceMs + (2 * LongestRetryMs);

        // A gateway takes no id twice.
        long NextId(string home) => nowMs + CollectionsMarshal.GetValueRefOrAddDefault(asked, home, out _)++;

        session.InTransaction(() =>
        {
            StreamTable.SettleComplete(session, StreamKey.Walks);
            StreamTable.SettleComplete(session, StreamKey.Events);
            foreach (StreamState due in StreamTable.TakeDue(session, nowMs, latestMs, StreamsPerLook))
            {
                (StreamState state, List<SeqRange> gaps) = Review(session, due, nowMs, losses);
                if (state.AskMs <= nowMs)
                {
                    long id = NextId(state.Key.Home);
                    state = Asked(state, gaps, id, nowMs);
                    requests.Add(new ResendRequest(id, state.Key with { Epoch = state.Origin }, state.Asked));
                }

                StreamTable.Save(session, state);
            }

            foreach ((Question question, int asks) in QuestionTable.TakeDue(session, nowMs, latestMs, StreamsPerLook))
            {
                requests.Add(Ask(session, question, NextId(question.Home), nowMs + RetryMs(asks)));
            }

            return requests;
        });
        losses.ForEach(loss => log.LogWarning("{Loss}", loss));
        return requests;
    }

    private static long RetryMs(int asks) => Math.Min(LongestRetryMs, FirstRetryMs << Math.Min(asks, 10));

    // A gateway that does not hear a request for health sends one anyway when it connects.
    private static ResendRequest Ask(Session session, Question question, long id, long againMs)
    {
        if (question.Seq == Question.Health)
        {
            QuestionTable.Remove(session, question);
        }
        else
        {
            QuestionTable.NoteAsked(session, question, id, againMs);
        }

        return new ResendRequest(
            id, new StreamKey(question.Home, StreamKey.Walks, question.Epoch), new SeqRange(Math.Max(1, question.Seq), question.Seq));
    }

    // A range that was served and is still missing must not hold up those behind it, so they take turns.
    private static StreamState Asked(StreamState state, List<SeqRange> gaps, long id, long nowMs)
    {
        bool served = state.Answers > 0 && state.AskedId is null;
        int first = served ? Math.Max(0, gaps.FindIndex(gap => gap.From > state.Asked.To)) : 0;
        SeqRange range = gaps[first];
        foreach (SeqRange gap in gaps.Skip(first + 1).TakeWhile(gap => gap.From - range.To - 1 <= BridgedRecords))
        {
            range = range with { To = gap.To };
        }

        return state with
        {
            AskMs = nowMs + RetryMs(served && range.To < gaps[^1].To ? 0 : state.Asks),
            Asks = state.Asks + 1,
            AskedId = id,
            AskedFrom = range.From,
            AskedTo = range.To,
            AskedSent = state.SentTo,
        };
    }

    private (StreamState State, List<SeqRange> Gaps) Review(Session session, StreamState state, long nowMs, List<string> losses)
    {
        // A gateway whose state was restored has made fewer records than were erased, and its next ones are new.
        long after = state.SettledTo > 0 ? state.SettledTo : Math.Min(state.MadeTo, ErasedTable.Find(session, state.Key)?.ToSeq ?? 0);
        List<SeqRange> gaps = StreamTable.OpenGaps(session, state.Key, state.Origin, after, state.SentTo);
        List<SeqRange> gone = [.. gaps.Select(gap => gap.Within(state.Gone)).Where(gap => gap.Count > 0)];
        gone.ForEach(gap => StreamTable.GiveUp(session, state.Key, gap));
        if (gone.Count > 0)
        {
            string records = state.Key.Stream == StreamKey.Walks ? "walk(s)" : "batch(es) of firings";
            losses.Add(
                $"{state.Key.Home}: {gone.Sum(gap => gap.Count)} {records} of epoch {state.Origin} never arrived, "
                + "and the gateway cannot resend them.");
        }

        List<SeqRange> open = [.. gaps.SelectMany(gap => gap.Without(state.Gone))];
        long settledTo = open.Count > 0 ? open[0].From - 1 : Math.Max(after, state.SentTo);
        if (open.Count == 0 || settledTo != state.SettledTo || state.AskMs is not { } askMs)
        {
            return (state with { SettledTo = settledTo, AskMs = open.Count > 0 ? nowMs + graceMs : null, Asks = 0, Answers = 0 }, open);
        }

        // A later walk has arrived, so whatever dropped the others may have been mended.
        bool flowsAgain = state.Key.Stream == StreamKey.Walks && state.Asks is > 1 and < EagerAsks
            && state.SentTo > state.AskedSent && open[^1].To < state.SentTo;
        return (flowsAgain ? state with { AskMs = Math.Min(askMs, nowMs + graceMs) } : state, open);
    }
}

/// <summary>A command for a gateway: to resend a range, or to report its health when the range is empty.</summary>
internal sealed record ResendRequest(long Id, StreamKey Key, SeqRange Range)
{
    public string Topic => Topics.Of(Key.Home, Topics.Command);

    public byte[] Payload =>
        (Range.Count == 0 ? GatewayCommand.Health : GatewayCommand.Resend(Key.Stream, Key.Epoch, Range.From, Range.To)).Encode(Id);
}
