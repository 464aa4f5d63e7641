using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model.Messages;
using Gait.Server.Collecting.Reviewing;

namespace Gait.Server.Collecting;

/// <summary>Writes a group of messages. Writing the same group again changes nothing.</summary>
/// <param name="session">The database.</param>
/// <param name="warn">Told of what is set aside, and of what a gateway's messages have revealed.</param>
internal sealed class MessageStore(Session session, Action<string> warn)
{
    private const int ListedProblems = 5;

    /// <summary>Takes how far each stream of batches has come, for the caller to write later.</summary>
    public StreamMarks? Postponed { get; init; }

    /// <summary>Runs within each transaction.</summary>
    public Action Alongside { get; init; } = () => { };

    /// <summary>Is told of each transaction once it is on disk.</summary>
    public Action<StoreCounts> Committed { get; init; } = _ => { };

    public StoreCounts Write(IReadOnlyList<Incoming> messages) =>
        Rounds(messages).Aggregate(new StoreCounts(), (sum, round) => sum + WriteRound(round));

    /// <summary>
    /// A health report can change where a home's later records belong, so each ends that home's part of a round. A round is ordered
    /// by home: the order of the indexes, and the same for every collector.
    /// </summary>
    private static List<List<Incoming>> Rounds(IReadOnlyList<Incoming> messages)
    {
        List<List<Incoming>> rounds = [];
        (string? home, int round) = (null, 0);
        foreach (Incoming message in messages.OrderBy(message => message.Home, StringComparer.Ordinal))
        {
            (home, round) = (message.Home, message.Home == home ? round : 0);
            if (round == rounds.Count)
            {
                rounds.Add([]);
            }

            rounds[round].Add(message);
            round += message.Content is HealthFacts ? 1 : 0;
        }

        return rounds;
    }

    private static List<(Incoming Message, T Content)> Of<T>(List<Incoming> messages) =>
        [.. messages.Where(message => message.Content is T).Select(message => (message, (T)message.Content!))];

    private StoreCounts WriteRound(List<Incoming> messages)
    {
        HashSet<StreamKey> oneByOne = [];
        while (true)
        {
            try
            {
                (Round round, StoreCounts counts) = session.InTransaction(() => WriteAll(messages, oneByOne));
                Committed(counts);
                Say(round);
                return counts;
            }
            catch (SeqUsedAgainException e)
            {
                oneByOne.UnionWith(e.Streams);
            }
        }
    }

    private (Round Round, StoreCounts Counts) WriteAll(List<Incoming> all, HashSet<StreamKey> oneByOne)
    {
        List<Incoming> messages = WithoutErased(all);
        var round = new Round(session, [.. messages.Select(message => message.Home).OfType<string>().Distinct()]);
        foreach (Incoming message in messages.Where(message => message.Problem is not null))
        {
            round.SetAside(message, message.Problem!, message.ReadIdentity());
        }

        var records = new RecordStore(round, Postponed ?? round.Marks);
        StoreCounts counts = records.Write([.. messages.Select(Arrival.Of).OfType<Arrival>()], oneByOne);
        List<(Incoming Message, Reply Content)> replies = Of<Reply>(messages);
        records.SetAsideFormer(
            [.. replies.Where(reply => reply.Content.Walk is not null).Select(reply => Arrival.Of(reply.Message, reply.Content.Walk!))]);
        replies.ForEach(reply => NoteReply(round, reply.Message, reply.Content));

        var review = new HealthReview(round, Of<HealthFacts>(messages));
        round.Finish();
        review.Save();
        LatestReports.WriteStatus(session, Of<GatewayStatus>(messages));
        Alongside();
        return (round, counts with { Messages = all.Count, SetAside = round.SetAsideMessages.Count });
    }

    // The broker keeps an erased home's last status and health, and sends them on every connection.
    private List<Incoming> WithoutErased(List<Incoming> messages)
    {
        string[] homes = [.. messages.Where(message => message.Retained).Select(message => message.Home).OfType<string>()];
        HashSet<string> erased = homes.Length == 0 ? [] : ErasedTable.StillErased(session, homes);
        return erased.Count == 0 ? messages : messages.FindAll(message => !(message.Retained && erased.Contains(message.Home ?? "")));
    }

    private void NoteReply(Round round, Incoming message, Reply reply)
    {
        string home = message.Home!;
        if (reply.Id is not { } id || (reply.Gone && HasTwoGateways(round, home, message.ReceivedMs)))
        {
            return;
        }

        if (reply.Ok || reply.Gone)
        {
            StreamTable.NoteReply(session, home, id, reply.Gone ? long.MaxValue : reply.From ?? 1);
        }
        else if (reply.Repeat)
        {
            StreamTable.NoteRepeat(session, home, id);
        }

        if (reply.Gone || reply.Repeat)
        {
            CheckTable.NoteRefusal(session, home, id);
        }
    }

    // Each of them calls the other's records gone.
    private bool HasTwoGateways(Round round, string home, long nowMs)
    {
        string[] held = [.. round.HoldsOf(home).Where(hold => hold.Kind != Hold.Moved).Select(hold => hold.Key.Epoch)];
        return held.Length > 0
            && GatewayTable.OfHomes(session, [home]).Exists(row => held.Contains(row.Epoch) && nowMs - row.HeardMs < LatestReports.QuietMs);
    }

    private void Say(Round round)
    {
        round.Warnings.ForEach(warn);
        foreach (SetAsideMessage message in round.SetAsideMessages.Take(ListedProblems))
        {
            warn($"Set aside a message on {message.Topic}: {message.Reason}");
        }

        if (round.SetAsideMessages.Count > ListedProblems)
        {
            warn($"Set aside {round.SetAsideMessages.Count - ListedProblems} more. `gait set-aside list` has the reasons.");
        }
    }
}
