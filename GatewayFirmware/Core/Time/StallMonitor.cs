using GatewayFirmware.Ports;

namespace GatewayFirmware.Time;

/// <summary>Remembers when the board last froze, since bytes that arrive meanwhile are stamped only afterwards.</summary>
internal sealed class StallMonitor(IClock clock)
{
    /// <summary>Shorter stalls are within the scheduler's own jitter.</summary>
    public const int HarmlessMs = 30;

    private long _fromMs = Millis.LongAgo;
    private long _untilMs = Millis.LongAgo;
    private long _flashFromMs = Millis.LongAgo;
    private long _flashUntilMs = Millis.LongAgo;

    public long NowMs => clock.MonotonicUs / 1000;

    /// <summary>Call after anything that may have stopped every thread since <paramref name="startMs"/>.</summary>
    public void Since(long startMs)
    {
        long endMs = NowMs;
        if (endMs - startMs <= HarmlessMs)
        {
            return;
        }

        // Stalls in quick succession count as one: the reads between them may not have been looked at yet.
        if (startMs - _untilMs > Millis.Second)
        {
            _fromMs = startMs;
        }

        _untilMs = endMs + HarmlessMs;
    }

    /// <summary>As <see cref="Since"/>, for work on the flash. That also holds back the interrupt which stamps a pin's edge.</summary>
    public void SinceFlashWork(long startMs)
    {
        Since(startMs);
        if (NowMs - startMs > HarmlessMs)
        {
            _flashFromMs = startMs - _flashUntilMs > Millis.Second ? startMs : _flashFromMs;
            _flashUntilMs = _untilMs;
        }
    }

    public bool MayHaveDelayedEdge(long edgeAtMs) => edgeAtMs > _flashFromMs && edgeAtMs <= _flashUntilMs;

    public bool MayHaveDelayed(long readAtMs) => readAtMs > _fromMs && readAtMs <= _untilMs;
}
