using Microsoft.Extensions.Logging;

namespace Gait.Server.Collecting;

/// <summary>Says when a collector stores nothing though no call has failed: the database hangs, or nothing arrives.</summary>
internal sealed class Watchdog : IDisposable
{
    private const long HungMs = 10_000;

    /// <summary>Any gateway that is online reports within this time.</summary>
    private const long SilentMs = 15 * 60_000;

    /// <summary>The retained status of a home that is known comes at once.</summary>
    private const long FirstWordMs = 15_000;

    private readonly ILogger _log;
    private readonly TimeProvider _time;
    private readonly Func<bool> _isConnected;
    private readonly ITimer _timer;
    private long _busySinceMs = long.MaxValue;
    private long _silentAtMs;
    private bool _saidHung;

    public Watchdog(ILogger log, TimeProvider time, Func<bool> isConnected, bool knowsHomes)
    {
        _log = log;
        _time = time;
        _isConnected = isConnected;
        _silentAtMs = TicksMs + (knowsHomes ? FirstWordMs : SilentMs);
        _timer = time.CreateTimer(_ => Watch(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public bool IsHung => TicksMs - Volatile.Read(ref _busySinceMs) > HungMs;

    private long TicksMs => (long)_time.GetElapsedTime(0).TotalMilliseconds;

    public void NoteArrival() => Volatile.Write(ref _silentAtMs, TicksMs + SilentMs);

    /// <summary>Runs one use of the database.</summary>
    public T Time<T>(Func<T> work)
    {
        Volatile.Write(ref _busySinceMs, TicksMs);
        try
        {
            return work();
        }
        finally
        {
            Volatile.Write(ref _busySinceMs, long.MaxValue);
        }
    }

    public void Dispose() => _timer.Dispose();

    private void Watch()
    {
        bool hung = IsHung;
        if (hung && !_saidHung)
        {
            _log.LogWarning("The database has not answered for {Seconds} s. Nothing is stored or acknowledged meanwhile.", HungMs / 1000);
        }

        _saidHung = hung;
        long nowMs = TicksMs;
        long silentAtMs = Volatile.Read(ref _silentAtMs);
        if (!_isConnected())
        {
            Interlocked.CompareExchange(ref _silentAtMs, Math.Max(silentAtMs, nowMs + FirstWordMs), silentAtMs);
        }
        else if (nowMs > silentAtMs && Interlocked.CompareExchange(ref _silentAtMs, long.MaxValue, silentAtMs) == silentAtMs)
        {
            _log.LogWarning(
                "Nothing arrives from the broker. If gateways are online, check that its access list lets this account read their topics.");
        }
    }
}
