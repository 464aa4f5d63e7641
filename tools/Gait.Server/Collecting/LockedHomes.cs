using System.Buffers;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Collecting;

/// <summary>
/// Keeps one home's locked rows from holding up the rest. That home's messages go to the table `deferred`, where they are safe to
/// acknowledge, and are stored from there in their order once the lock has gone.
/// </summary>
internal sealed class LockedHomes(ILogger log)
{
    /// <summary>Longer than another collector's transaction.</summary>
    public const int LockWaitMs = 2000;

    private const int ShortWaitMs = 100;

    /// <summary>Enough to single out two homes among thousands. Beyond that, what is left of the group is deferred whole.</summary>
    private const int WaitsPerGroup = 30;

    private const int WaitsPerRetry = 3;
    private const int MessagesPerRetry = 256;
    private const int NamedHomes = 5;

    private HashSet<string> _homes = [];
    private string _lastRetried = "";
    private long _place;

    public void Write(Session session, MessageStore store, IReadOnlyList<Incoming> messages)
    {
        List<Incoming> deferred = [.. messages.Where(IsDeferred)];
        List<Incoming> rest = deferred.Count == 0 ? [.. messages] : [.. messages.Where(message => !IsDeferred(message))];
        if (!TryWrite(session, store, rest))
        {
            int waitsLeft = WaitsPerGroup;
            Hurried(session, () => deferred.AddRange(Sift(session, store, [.. rest.GroupBy(message => message.Home)], ref waitsLeft)));
        }

        if (deferred.Count > 0)
        {
            Defer(session, deferred);
        }
    }

    /// <summary>Stores what it can of all that any collector has deferred.</summary>
    public void Retry(Session session, MessageStore store)
    {
        string[] homes = [.. session.Read<string>("SELECT DISTINCT home FROM deferred").Order(StringComparer.Ordinal)];
        _homes = [.. homes];
        if (homes.Length == 0)
        {
            return;
        }

        // Each retry goes on where the last ended, so that homes that stay locked starve no other.
        int waitsLeft = WaitsPerRetry;
        string[] inTurn = [.. homes.OrderBy(home => string.CompareOrdinal(home, _lastRetried) <= 0)];
        Hurried(session, () =>
        {
            foreach (string home in inTurn.TakeWhile(_ => waitsLeft > 0))
            {
                _lastRetried = home;
                waitsLeft -= Drain(session, store, home) ? 0 : 1;
            }
        });
    }

    private static void Hurried(Session session, Action work)
    {
        // After any other failure the session is thrown away.
        session.LimitWaits(ShortWaitMs);
        work();
        session.LimitWaits(LockWaitMs);
    }

    private static bool TryWrite(Session session, MessageStore store, List<Incoming> messages)
    {
        try
        {
            store.Write(messages);
            return true;
        }
        catch (JobFailedException e) when (session.IsRowLock(e))
        {
            return false;
        }
    }

    /// <summary>Halves a set of homes that could not be written, and returns the messages of those that are to blame.</summary>
    private static List<Incoming> Sift(Session session, MessageStore store, IGrouping<string?, Incoming>[] homes, ref int waitsLeft)
    {
        if (homes.Length == 1 || --waitsLeft < 0)
        {
            return [.. homes.SelectMany(home => home)];
        }

        List<Incoming> blocked = [];
        foreach (IGrouping<string?, Incoming>[] half in homes.Chunk((homes.Length + 1) / 2))
        {
            blocked.AddRange(TryWrite(session, store, [.. half.SelectMany(home => home)]) ? [] : Sift(session, store, half, ref waitsLeft));
        }

        return blocked;
    }

    private bool IsDeferred(Incoming message) => _homes.Count > 0 && _homes.Contains(message.Home ?? "");

    private void Defer(Session session, List<Incoming> messages)
    {
        _place = Math.Max(_place, session.Number("SELECT max(place) FROM deferred") ?? 0);
        session.InTransaction(() => session.ExecuteRows(
            "INSERT INTO deferred (home, received_ms, place, topic, retained, payload) {rows}",
            new Rows<Incoming>(messages)
                .Text(message => message.Home ?? "")
                .Number(message => message.ReceivedMs)
                .Number(_ => ++_place)
                .Text(message => message.Topic)
                .Number(message => message.Retained ? 1 : 0)
                .Bytes(message => message.Payload.ToArray())));
        string[] added = [.. messages.Select(message => message.Home ?? "").Where(_homes.Add)];
        if (added.Length > 0)
        {
            string names =
                string.Join(", ", added.Take(NamedHomes)) + (added.Length > NamedHomes ? $" and {added.Length - NamedHomes} more" : "");
            log.LogWarning(
                "Another database session holds a lock on rows of {Homes}. Its messages are kept, and stored when the lock has gone.",
                names);
        }
    }

    private bool Drain(Session session, MessageStore store, string home)
    {
        while (true)
        {
            var kept = session.Read<(long Place, string Topic, byte[] Payload, bool Retained, long ReceivedMs)>(
                "SELECT place, topic, payload, retained, received_ms FROM deferred WHERE home = $1 ORDER BY place LIMIT $2",
                home,
                MessagesPerRetry).ToList();
            if (kept.Count == 0)
            {
                _homes.Remove(home);
                log.LogInformation("The lock on {Home} has gone, and its messages are stored.", home);
                return true;
            }

            if (!TryWrite(session, store, kept.ConvertAll(
                row => Incoming.Read(row.Topic, new ReadOnlySequence<byte>(row.Payload), row.Retained, row.ReceivedMs))))
            {
                return false;
            }

            // Row by row, because another collector may have deferred further messages under the same numbers.
            session.InTransaction(() => kept.Sum(row => session.Execute(
                "DELETE FROM deferred WHERE home = $1 AND place = $2 AND received_ms = $3", home, row.Place, row.ReceivedMs)));
        }
    }
}
