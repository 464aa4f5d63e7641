using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model.Messages;
using Gait.Server.Collecting.Reviewing;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Collecting;

/// <summary>Writes a group of messages. Writing the same group again changes nothing.</summary>
/// <param name="session">The database.</param>
/// <param name="log">Told of what is set aside, and of what a gateway's messages have revealed.</param>
internal sealed class MessageStore(Session session, ILogger log)
{
    private const int ListedProblems = 5;

    /// <summary>Takes how far each stream of batches has come, for the caller to write later.</summary>
    public StreamMarks? Postponed { get; init; }

    /// <summary>A collector keeps one for its life, which spares it most of the counting.</summary>
    public HomeQuota Quota { get; init; } = new();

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
                (UnitOfWork work, StoreCounts counts) = session.InTransaction(() => WriteAll(messages, oneByOne));
                Committed(counts);
                Say(work);
                return counts;
            }
            catch (SeqUsedAgainException e)
            {
                oneByOne.UnionWith(e.Streams);
            }
        }
    }

    private (UnitOfWork Work, StoreCounts Counts) WriteAll(List<Incoming> all, HashSet<StreamKey> oneByOne)
    {
        List<Incoming> messages = Quota.WithinSensorNames(session, WithoutErased(all));
        var work = new UnitOfWork(session, [.. messages.Select(message => message.Home).OfType<string>().Distinct()]);
        foreach (Incoming message in messages.Where(message => message.Problem is not null))
        {
            work.SetAside(message, message.Problem!, message.ReadIdentity());
        }

        var records = new RecordStore(work, Postponed ?? work.Marks);
        StoreCounts counts = records.Write([.. messages.Select(Arrival.Of).OfType<Arrival>()], oneByOne);
        List<(Incoming Message, Reply Content)> replies = Of<Reply>(messages);
        records.SetAsideFormer(
            [.. replies.Where(reply => reply.Content.Walk is not null).Select(reply => Arrival.Of(reply.Message, reply.Content.Walk!))]);
        replies.ForEach(reply => NoteReply(work, reply.Message, reply.Content));

        var review = new HealthReview(work, Of<HealthFacts>(messages));
        work.Finish();
        review.Save();
        LatestReports.WriteStatus(session, Of<GatewayStatus>(messages));
        Alongside();
        return (work, counts with { Messages = all.Count, SetAside = work.SetAsideCount });
    }

    // The broker keeps an erased home's last status and health, and sends them on every connection.
    private List<Incoming> WithoutErased(List<Incoming> messages)
    {
        string[] homes = [.. messages.Where(message => message.Retained).Select(message => message.Home).OfType<string>()];
        HashSet<string> erased = homes.Length == 0 ? [] : ErasedTable.StillErased(session, homes);
        return erased.Count == 0 ? messages : messages.FindAll(message => !(message.Retained && erased.Contains(message.Home ?? "")));
    }

    private void NoteReply(UnitOfWork work, Incoming message, Reply reply)
    {
        string home = message.Home!;
        if (reply.Id is not { } id || (reply.Gone && HasTwoGateways(work, home, message.ReceivedMs)))
        {
            return;
        }

        InstallerVisits.Note(session, home, reply, message.ReceivedMs);
        if (reply.Ok || reply.Gone)
        {
            StreamTable.NoteReply(session, home, id, reply.Gone ? long.MaxValue : reply.From ?? 1);
        }

        if (reply.Gone || reply.Repeat)
        {
            QuestionTable.NoteRefusal(session, home, id);
        }
    }

    /// <summary>
    /// Whether a second gateway is heard under the home's name. Both answer a request, so a "gone" may be from the wrong one.
    /// </summary>
    private bool HasTwoGateways(UnitOfWork work, string home, long nowMs)
    {
        string[] held = [.. work.QuarantinesIn(home).Where(quarantine => quarantine.Kind != Quarantine.Moved)
            .Select(quarantine => quarantine.Key.Epoch)];
        return held.Length > 0
            && GatewayTable.OfHomes(session, [home]).Exists(row => held.Contains(row.Epoch) && nowMs - row.HeardMs < LatestReports.QuietMs);
    }

    private void Say(UnitOfWork work)
    {
        work.Warnings.ForEach(warning => log.LogWarning("{Warning}", warning));
        foreach (SetAsideMessage message in work.SetAsideMessages.Take(ListedProblems))
        {
            log.LogWarning("Set aside a message on {Topic}: {Reason}", message.Topic, message.Reason);
        }

        if (work.SetAsideMessages.Count > ListedProblems)
        {
            log.LogWarning("Set aside {Count} more. `gait set-aside list` has the reasons.", work.SetAsideMessages.Count - ListedProblems);
        }
    }
}
