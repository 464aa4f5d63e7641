using Gait.Data.Storage;
using Gait.Data.Storage.Provenance;
using Gait.Model.Records;

namespace Gait.Server.Collecting;

/// <summary>Decides where each walk and batch goes: into its home, aside, or nowhere because it was erased.</summary>
/// <param name="work">The transaction.</param>
/// <param name="batchMarks">Takes how far each stream of batches has come.</param>
internal sealed class RecordStore(UnitOfWork work, StreamMarks batchMarks)
{
    /// <summary>Nobody keeps up a faster pace of walks.</summary>
    private const long WalkEveryMs = 10_000;

    private StoreCounts _counts = new();

    /// <param name="arrivals">By home, and within a home as they arrived.</param>
    /// <param name="oneByOne">Streams that must not be inserted in bulk.</param>
    /// <exception cref="SeqUsedAgainException">It names further such streams.</exception>
    public StoreCounts Write(IReadOnlyList<Arrival> arrivals, IReadOnlySet<StreamKey> oneByOne)
    {
        List<Arrival> walks = [];
        List<Arrival> batches = [];
        foreach (Arrival arrival in Admitted(arrivals))
        {
            if (IsQuarantined(arrival))
            {
                continue;
            }

            if (work.ForkCount(arrival.Key) > 0 || oneByOne.Contains(arrival.Key))
            {
                Place(arrival);
            }
            else
            {
                (arrival.Walk is null ? batches : walks).Add(arrival);
            }
        }

        InsertAll(walks);
        InsertAll(batches);
        return _counts;
    }

    /// <summary>Stores what a person has chosen, even from a quarantine. A record whose identity is taken gets the next free one.</summary>
    public StoreCounts TakeIn(IReadOnlyList<Arrival> arrivals)
    {
        foreach (Arrival arrival in Admitted(arrivals).Where(arrival => !IsStoredElsewhere(arrival, except: -1)))
        {
            int generation = work.GenerationOf(arrival.Key, arrival.Seq);
            Mark(arrival.InGeneration(generation));
            while (!Put(arrival.InGeneration(generation)))
            {
                generation++;
            }
        }

        return _counts;
    }

    /// <summary>Sets aside the walks that a board measured in another home, unless that home has been erased.</summary>
    public void SetAsideFormer(IReadOnlyList<Arrival> arrivals)
    {
        foreach (Arrival arrival in arrivals)
        {
            if (ErasedTable.Find(work.Session, arrival.Key.InAnyHome)?.Covers(arrival.Seq, arrival.TrustedUtcMs) != true)
            {
                work.SetAside(arrival.Message, new Quarantine(arrival.Key, Quarantine.Moved, 0).Reason, (arrival.Key, arrival.Seq));
            }
        }
    }

    private IEnumerable<Arrival> Admitted(IReadOnlyList<Arrival> arrivals)
    {
        Dictionary<StreamKey, ErasedRange> erased =
            arrivals.Count == 0 ? [] : ErasedTable.Of(work.Session, arrivals.Select(one => one.Key));
        foreach (Arrival arrival in arrivals)
        {
            Arrival judged = arrival.UtcMs > arrival.Message.ReceivedMs + FutureTimes.ToleranceMs
                ? arrival.Flagged(WalkFlag.ClockNotSynced | WalkFlag.DatedAhead)
                : work.IsTimeSuspect(arrival) ? arrival.Flagged(WalkFlag.ClockNotSynced) : arrival;
            if (arrival.Walk is not null)
            {
                work.NoteAnswered(new Question(arrival.Key.Home, arrival.Key.Epoch, arrival.Seq));
            }

            if (erased.GetValueOrDefault(arrival.Key)?.Covers(arrival.Seq, judged.TrustedUtcMs) == true)
            {
                StreamRepair.PassOver(work.Session, arrival.Key, arrival.Seq);
                _counts += new StoreCounts(Repeats: 1);
            }
            else
            {
                yield return judged;
            }
        }
    }

    private bool IsQuarantined(Arrival arrival)
    {
        if (work.QuarantineOf(arrival.Key) is not { } quarantine || !quarantine.Covers(arrival.Seq, arrival.UtcMs))
        {
            return false;
        }

        if (!IsStoredElsewhere(arrival, except: -1))
        {
            Mark(arrival.InGeneration(work.GenerationOf(arrival.Key, arrival.Seq)));
            work.SetAside(arrival.Message, quarantine.Reason, (arrival.Key, arrival.Seq));
        }

        return true;
    }

    private void InsertAll(List<Arrival> arrivals)
    {
        int added = Insert(arrivals);
        List<StoredMatch> matches = added == arrivals.Count ? [] : StoredMatch.Of(work.Session, arrivals);
        if (matches.Exists(match => !match.IsSame))
        {
            throw new SeqUsedAgainException([.. matches.Where(match => !match.IsSame).Select(match => match.Arrival.Key)]);
        }

        matches.ForEach(match => match.Correct(work.Session));
        arrivals.ForEach(Mark);
        _counts += new StoreCounts(Repeats: arrivals.Count - added);
    }

    private void Place(Arrival arrival)
    {
        int generation = work.GenerationOf(arrival.Key, arrival.Seq);
        if (IsStoredElsewhere(arrival, except: generation))
        {
            // It was made after the restore, and stored before that was noticed.
            StreamRepair.PassOver(work.Session, arrival.Key.InGeneration(generation), arrival.Seq);
            return;
        }

        while (!Put(arrival.InGeneration(generation)))
        {
            if (!work.Fork(arrival.Key, arrival.Seq, arrival.Message.ReceivedMs, further: generation == work.ForkCount(arrival.Key)))
            {
                work.SetAside(arrival.Message, work.QuarantineOf(arrival.Key)!.Reason, (arrival.Key, arrival.Seq));
                return;
            }

            generation = work.ForkCount(arrival.Key);
        }

        Mark(arrival.InGeneration(generation));
    }

    private bool IsStoredElsewhere(Arrival arrival, int except) => Enumerable.Range(0, work.ForkCount(arrival.Key) + 1)
        .Any(generation => generation != except && IsRepeat(arrival.InGeneration(generation)));

    /// <summary>False when a different record has that identity.</summary>
    private bool Put(Arrival arrival) => Insert([arrival]) == 1 || IsRepeat(arrival);

    private bool IsRepeat(Arrival arrival)
    {
        if (StoredMatch.Of(work.Session, [arrival]) is not [{ IsSame: true } stored])
        {
            return false;
        }

        stored.Correct(work.Session);
        _counts += new StoreCounts(Repeats: 1);
        return true;
    }

    private int Insert(List<Arrival> arrivals)
    {
        StoreCounts added = arrivals is [{ Walk: not null }, ..]
            ? new StoreCounts(Walks: WalkTable.Insert(work.Session, arrivals.ConvertAll(arrival => (arrival.Key.Home, arrival.Walk!))))
            : new StoreCounts(Batches: BatchTable.Insert(work.Session, arrivals.ConvertAll(arrival => arrival.Batch!)));
        _counts += added;
        return (int)(added.Walks + added.Batches);
    }

    private void Mark(Arrival arrival)
    {
        if (arrival.Walk is null || IsWithinReach(arrival))
        {
            (arrival.Walk is null ? batchMarks : work.Marks).Add(arrival.Key, arrival.Seq, arrival.Seq);
        }
    }

    /// <summary>
    /// Whether the gateway can have come so far since its last report. If not, the walk opens no gap, because a gateway that then
    /// dies could never take that back. Should it be real, the next report opens the gap.
    /// </summary>
    private bool IsWithinReach(Arrival arrival)
    {
        GatewayRow? last = work.GatewaysOf(arrival.Key.Home)
            .FirstOrDefault(row => row.Boot > 0 && work.Latest(arrival.Key with { Epoch = row.Epoch }) == arrival.Key);
        if (last is null)
        {
            return true;
        }

        // The report may have waited in a queue, so its own time counts unless its clock is known to be wrong.
        long reportedMs = last.SkewMs is null ? Math.Min(last.HeardMs, last.TimeMs ?? last.HeardMs) : last.HeardMs;
        long sinceMs = Math.Max(0, arrival.Message.ReceivedMs - reportedMs);
        long fromSeq = arrival.Seq - StreamMarks.Overtaking - (sinceMs / WalkEveryMs);
        return fromSeq <= Math.Max(last.NextSeq, work.Marks.MadeTo(arrival.Key))
            || fromSeq <= StreamTable.EndsOf(work.Session, arrival.Key).MadeTo;
    }
}

/// <summary>Undoes a transaction whose bulk insert has mixed records from before and after a restore.</summary>
internal sealed class SeqUsedAgainException(IEnumerable<StreamKey> streams) : Exception("A different record is stored under this identity.")
{
    public IEnumerable<StreamKey> Streams => streams;
}
