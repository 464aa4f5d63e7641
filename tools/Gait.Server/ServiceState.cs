using Gait.Data.Storage.Engines;

namespace Gait.Server;

/// <summary>What the instances on one database share: a lock, and a few named numbers.</summary>
internal static class ServiceState
{
    /// <summary>When an instance was last connected to the broker.</summary>
    public const string ListenedMs = "listened_ms";

    /// <summary>When the homes could last be heard again after an outage.</summary>
    public const string ResumedMs = "resumed_ms";

    /// <summary>A short transaction that waits for every other of the service's, on any instance. No home has this lock's name.</summary>
    public static T InTurn<T>(this Session session, Func<T> work) => session.InTransaction(() =>
    {
        if (session.Engine == "postgres")
        {
            // An instance whose machine loses its power closes no connection, and would keep the lock for hours.
            session.Execute("SET LOCAL idle_in_transaction_session_timeout = '30s'");
        }

        session.Lock("gait/serve");
        return work();
    });

    public static long? Get(Session session, string name) => session.Number("SELECT value FROM service_state WHERE name = $1", name);

    public static void Set(Session session, string name, long value) => session.Execute(
        "INSERT INTO service_state (name, value) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = excluded.value", name, value);
}
