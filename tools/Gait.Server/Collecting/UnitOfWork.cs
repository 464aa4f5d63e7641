using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;

namespace Gait.Server.Collecting;

/// <summary>One transaction's view of its homes: what is unusual about their streams, and what is yet to be written.</summary>
internal sealed class UnitOfWork
{
    /// <summary>More restores than this in an hour are two gateways on copies of one state.</summary>
    private const int ForksAnHour = 3;

    private readonly Dictionary<StreamKey, List<Fork>> _forks;
    private readonly Dictionary<StreamKey, Quarantine> _quarantines;
    private readonly ILookup<StreamKey, SuspectTimes> _suspectTimes;
    private readonly HashSet<Question> _questions;
    private readonly Lazy<ILookup<string, GatewayRow>> _gateways;
    private readonly List<(Question Question, long AskMs)> _newQuestions = [];
    private readonly List<(Incoming Message, SetAsideMessage Row)> _setAside = [];

    public UnitOfWork(Session session, IReadOnlyCollection<string> homes)
    {
        Session = session;
        _forks = ForkTable.OfHomes(session, homes).GroupBy(fork => fork.Key).ToDictionary(forks => forks.Key, forks => forks.ToList());
        _quarantines = QuarantineTable.OfHomes(session, homes).ToDictionary(quarantine => quarantine.Key);
        _suspectTimes = SuspectTimesTable.OfHomes(session, homes).ToLookup(suspect => suspect.Key);
        _questions = [.. QuestionTable.OfHomes(session, homes)];
        _gateways = new(() => GatewayTable.OfHomes(session, homes).ToLookup(row => row.Home));
    }

    public Session Session { get; }

    public StreamMarks Marks { get; } = new();

    /// <summary>To be said once the transaction is committed.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>How many messages were set aside or refused.</summary>
    public int SetAsideCount => _setAside.Count;

    /// <summary>Those of them that <see cref="Finish"/> has written.</summary>
    public IReadOnlyList<SetAsideMessage> SetAsideMessages { get; private set; } = [];

    /// <summary>As they were before this transaction's reports.</summary>
    public IEnumerable<GatewayRow> GatewaysOf(string home) => _gateways.Value[home];

    public GatewayRow? GatewayOf(StreamKey key) => GatewaysOf(key.Home).FirstOrDefault(row => row.Epoch == key.Epoch);

    public int ForkCount(StreamKey key) => _forks.GetValueOrDefault(key)?.Count ?? 0;

    /// <summary>The generation that the gateway's record with this seq belongs to.</summary>
    public int GenerationOf(StreamKey key, long seq) =>
        _forks.GetValueOrDefault(key)?.LastOrDefault(fork => fork.FromSeq <= seq)?.Generation ?? 0;

    /// <summary>Where the gateway's records were being stored at that time.</summary>
    public StreamKey LatestAt(StreamKey key, long atMs) =>
        key.InGeneration(_forks.GetValueOrDefault(key)?.Count(fork => fork.FoundMs <= atMs) ?? 0);

    /// <summary>Where the gateway's next records will be stored.</summary>
    public StreamKey Latest(StreamKey key) => key.InGeneration(ForkCount(key));

    /// <summary>Where each part of the stream, as the gateway has it, is stored. The latest comes first.</summary>
    public IEnumerable<(StreamKey Key, SeqRange Range)> Parts(StreamKey key)
    {
        long toSeq = long.MaxValue;
        for (int generation = ForkCount(key); generation >= 0; generation--)
        {
            long fromSeq = generation == 0 ? 1 : _forks[key][generation - 1].FromSeq;
            if (fromSeq <= toSeq)
            {
                yield return (key.InGeneration(generation), new SeqRange(fromSeq, toSeq));
                toSeq = fromSeq - 1;
            }
        }
    }

    public Quarantine? QuarantineOf(StreamKey key) => _quarantines.GetValueOrDefault(key);

    public IEnumerable<Quarantine> QuarantinesIn(string home) => _quarantines.Values.Where(quarantine => quarantine.Key.Home == home);

    public bool IsTimeSuspect(Arrival arrival) =>
        _suspectTimes.Count > 0 && _suspectTimes[arrival.Key].Any(suspect => suspect.Covers(arrival.Seq, arrival.UtcMs));

    public void Impose(Quarantine quarantine)
    {
        QuarantineTable.Add(Session, quarantine);
        _quarantines.TryAdd(quarantine.Key, quarantine);
    }

    public void QuarantineCopies(string home, string epoch, long nowMs)
    {
        Array.ForEach(StreamKey.Both, stream => Impose(new Quarantine(new StreamKey(home, stream, epoch), Quarantine.Copied, nowMs)));
        Warnings.Add($"{home}: two gateways run on copies of one state (epoch {epoch}). Their records are set aside; see `gait status`.");
    }

    /// <summary>Notes that a seq has been used again: in a further generation, or earlier than was known in the latest.</summary>
    /// <returns>False when the stream is quarantined instead.</returns>
    public bool Fork(StreamKey key, long fromSeq, long nowMs, bool further)
    {
        List<Fork> forks = _forks.TryGetValue(key, out List<Fork>? known) ? known : _forks[key] = [];
        if (further && forks.Count(fork => Math.Abs(nowMs - fork.FoundMs) < 3_600_000) >= ForksAnHour)
        {
            QuarantineCopies(key.Home, key.Epoch, nowMs);
            return false;
        }

        if (further)
        {
            forks.Add(new Fork(key.Home, key.Stream, key.Epoch, forks.Count + 1, fromSeq, nowMs));
        }

        forks[^1] = forks[^1] with { FromSeq = Math.Min(fromSeq, forks[^1].FromSeq) };
        WriteMarks();
        ForkTable.Save(Session, forks[^1]);
        if (key.Stream == StreamKey.Walks)
        {
            AskForLastWalk(key, belowSeq: fromSeq, beforeMs: long.MaxValue, nowMs);
            if (further)
            {
                Warnings.Add(
                    $"{key.Home}: the gateway uses seq again from {fromSeq}, as after a restore of its state. "
                    + $"Its walks of epoch {key.Epoch} are stored under {Latest(key).Epoch} from there on.");
            }
        }

        return true;
    }

    /// <summary>Asks for a stored walk again. If the gateway's differs, its state was restored, though no message has shown it.</summary>
    public void AskForLastWalk(StreamKey key, long belowSeq, long beforeMs, long nowMs, long sureBelowSeq = 0)
    {
        long? seq = Parts(key).Select(part => Session.Number(
            """
            SELECT seq FROM walks WHERE home = $1 AND epoch = $2 AND seq BETWEEN $3 AND $4 AND (seq < $5 OR time_ms < $6)
            ORDER BY seq DESC LIMIT 1
            """,
            key.Home, part.Key.Epoch, part.Range.From, Math.Min(part.Range.To, belowSeq - 1), sureBelowSeq, beforeMs))
            .FirstOrDefault(found => found is not null);
        if (seq is { } last)
        {
            Ask(new Question(key.Home, key.Epoch, last), nowMs);
        }
    }

    public void Ask(Question question, long atMs) => _newQuestions.Add((question, atMs));

    public void NoteAnswered(Question question)
    {
        if (_questions.Count > 0 && _questions.Remove(question))
        {
            QuestionTable.Remove(Session, question);
        }
    }

    public void SetAside(Incoming message, string reason, (StreamKey Key, long Seq)? identity) =>
        _setAside.Add((message, new(message.Home, message.Topic, message.ReceivedMs, reason, message.Payload) { Identity = identity }));

    /// <summary>Collectors that each write their marks once, in order, do not deadlock. So only a rare repair calls this early.</summary>
    public void WriteMarks()
    {
        StreamTable.Note(Session, Marks);
        Marks.Clear();
    }

    public void Finish()
    {
        WriteMarks();
        QuestionTable.Add(Session, _newQuestions);
        SetAsideMessages = HomeQuota.Keep(this, _setAside);
    }
}
