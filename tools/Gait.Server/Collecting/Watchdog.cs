namespace Gait.Server.Collecting;

/// <summary>Says when a collector stores nothing though no call has failed: the database hangs, or nothing arrives.</summary>
internal sealed class Watchdog : IDisposable
{
    private const long HungMs = 10_000;

    /// <summary>Any gateway that is online reports within this time.</summary>
    private const long SilentMs = 15 * 60_000;

    /// <summary>The retained status of a home that is known comes at once.</summary>
    private const long FirstWordMs = 15_000;

    private readonly Action<string> _warn;
    private readonly Func<bool> _isConnected;
    private readonly Timer _timer;
    private long _busySinceMs = long.MaxValue;
    private long _silentAtMs;
    private bool _saidHung;

    public Watchdog(Action<string> warn, Func<bool> isConnected, bool knowsHomes)
    {
        _warn = warn;
        _isConnected = isConnected;
        _silentAtMs = Environment.TickCount64 + (knowsHomes ? FirstWordMs : SilentMs);
        _timer = new Timer(_ => Watch(), null, 1000, 1000);
    }

    public bool IsHung => Environment.TickCount64 - Volatile.Read(ref _busySinceMs) > HungMs;

    public void NoteArrival() => Volatile.Write(ref _silentAtMs, Environment.TickCount64 + SilentMs);

    /// <summary>Runs one use of the database.</summary>
    public T Time<T>(Func<T> work)
    {
        Volatile.Write(ref _busySinceMs, Environment.TickCount64);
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
            _warn($"The database has not answered for {HungMs / 1000} s. Nothing is stored or acknowledged meanwhile.");
        }

        _saidHung = hung;
        long nowMs = Environment.TickCount64;
        long silentAtMs = Volatile.Read(ref _silentAtMs);
        if (!_isConnected())
        {
            Interlocked.CompareExchange(ref _silentAtMs, Math.Max(silentAtMs, nowMs + FirstWordMs), silentAtMs);
        }
        else if (nowMs > silentAtMs && Interlocked.CompareExchange(ref _silentAtMs, long.MaxValue, silentAtMs) == silentAtMs)
        {
            _warn("Nothing arrives from the broker. If gateways are online, check that its access list lets this account read their topics.");
        }
    }
}
