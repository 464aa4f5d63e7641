using System.Buffers;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Provenance;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Records;
using NodaTime;

namespace Gait.Server.Collecting;

/// <summary>Lists what was set aside, and carries out what a person decides about it.</summary>
internal static class SetAsideAdmin
{
    public static List<SetAsideGroup> List(Session session, string? home) =>
    [
        .. session.Read<SetAsideGroup>(
            """
            SELECT home, epoch, topic, count(*) AS count, min(received_ms) AS first, max(received_ms) AS last, reason FROM rejected
            WHERE $1 = '' OR home = $1 GROUP BY home, epoch, topic, reason ORDER BY home, epoch, topic, reason
            """,
            home ?? ""),
    ];

    /// <summary>Stores the records of one epoch, or those listed without one. What cannot be read stays, and counts as set aside.</summary>
    /// <param name="session">The database.</param>
    /// <param name="home">The home under which they were set aside.</param>
    /// <param name="epoch">The epoch.</param>
    /// <param name="owner">The home that they belong to. Where it is the same, the epoch's later records are stored too.</param>
    public static StoreCounts Take(Session session, string home, string? epoch, string owner) => session.InTransaction(() =>
    {
        List<(string Digest, SetAsideMessage Message)> found = RejectedTable.Read(session, home, epoch);
        bool released = owner == home && epoch is not null && Release(session, home, epoch);
        Require(found.Count > 0 || released, session, home, epoch);
        StreamRepair.Settle(session, home, epoch ?? "");
        var work = new UnitOfWork(session, [.. new[] { home, owner }.Distinct()]);
        List<Arrival> arrivals = [];
        foreach ((string digest, SetAsideMessage message) in found)
        {
            if (ArrivalOf(message, owner) is { } arrival)
            {
                RejectedTable.Delete(session, digest);
                arrivals.Add(owner != home && IsMisdated(work, arrival, home) ? arrival.Flagged(WalkFlag.ClockNotSynced) : arrival);
            }
        }

        StoreCounts counts = new RecordStore(work, work.Marks).TakeIn(arrivals);
        work.Finish();
        return counts with { Messages = found.Count, SetAside = found.Count - arrivals.Count };
    });

    /// <summary>Deletes them, and returns how many there were. A second gateway stays quarantined.</summary>
    public static int Drop(Session session, string home, string? epoch) => session.InTransaction(() =>
    {
        List<(string Digest, SetAsideMessage Message)> found = RejectedTable.Read(session, home, epoch);
        bool released = epoch is not null && QuarantineTable.Release(session, home, epoch, Quarantine.Copied);
        bool wasOverLimit = OverLimitTable.Clear(session, home);
        Require(found.Count > 0 || released || wasOverLimit, session, home, epoch);
        StreamRepair.Settle(session, home, epoch ?? "");
        found.ForEach(row => RejectedTable.Delete(session, row.Digest));
        return found.Count;
    });

    // What is known of the gateway's clock lies with each of the homes under whose names it has reported.
    private static bool IsMisdated(UnitOfWork work, Arrival arrival, string formerHome) => arrival.Walk is not null
        && (work.IsTimeSuspect(arrival with { Key = arrival.Key with { Home = formerHome } })
            || work.GatewayOf(arrival.Key)?.ShowsMisdated(arrival.Seq, arrival.UtcMs) == true);

    private static bool Release(Session session, string home, string epoch)
    {
        if (!QuarantineTable.Release(session, home, epoch, Quarantine.SecondGateway))
        {
            return QuarantineTable.Release(session, home, epoch, Quarantine.Copied);
        }

        GatewayTable.MakeHomesOwn(session, home, epoch);
        return true;
    }

    private static void Require(bool found, Session session, string home, string? epoch)
    {
        if (!found)
        {
            string[] epochs = [.. List(session, home).Select(group => group.Epoch).OfType<string>().Distinct()];
            throw new BadInputException(
                $"Nothing of {home} is set aside {(epoch is null ? "without an epoch" : $"under epoch {epoch}")}. "
                + (epochs.Length > 0 ? $"Give --epoch {string.Join(" or ", epochs)}." : "`gait set-aside list` shows what is."));
        }
    }

    private static Arrival? ArrivalOf(SetAsideMessage kept, string owner)
    {
        if (!Topics.TryParse(kept.Topic, out _, out string? name))
        {
            return null;
        }

        var message = Incoming.Read(Topics.Of(owner, name), new ReadOnlySequence<byte>(kept.Payload), retained: false, kept.ReceivedMs);
        return message.Content is Reply { Walk: { } walk } ? Arrival.Of(message, walk) : Arrival.Of(message);
    }
}

/// <summary>Messages that were set aside for one reason. These properties are the JSON of `gait set-aside list`.</summary>
internal sealed record SetAsideGroup(string? Home, string? Epoch, string Topic, long Count, Instant First, Instant Last, string Reason);
