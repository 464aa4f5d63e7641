using System.Diagnostics;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>This computer's clocks. To play a recording quickly they can be held, and moved on by hand.</summary>
internal sealed class HostClock : IClock
{
    private readonly Lock _gate = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private long _aheadUs;
    private long? _heldUs;

    // Once the clock has left real time, its date follows its own monotonic time and not the system's.
    private long? _utcAtZeroMs;

    /// <param name="startUtcMs">The time to start from; by default the system's.</param>
    public HostClock(long? startUtcMs = null) => _utcAtZeroMs = startUtcMs;

    public long MonotonicUs
    {
        get
        {
            lock (_gate)
            {
                return _heldUs ?? RealUs + _aheadUs;
            }
        }
    }

    public long UtcMs
    {
        get
        {
            lock (_gate)
            {
                return _utcAtZeroMs + (MonotonicUs / 1000) ?? DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
            }
        }
    }

    private long RealUs => Stopwatch.GetElapsedTime(_start).Ticks / TimeSpan.TicksPerMicrosecond;

    /// <summary>Stops the clock at that time, or where it stands if that is later.</summary>
    public void HoldAt(long monotonicUs)
    {
        lock (_gate)
        {
            _utcAtZeroMs ??= UtcMs - (MonotonicUs / 1000);
            _heldUs = Math.Max(monotonicUs, MonotonicUs);
        }
    }

    public void Release()
    {
        lock (_gate)
        {
            _aheadUs = MonotonicUs - RealUs;
            _heldUs = null;
        }
    }
}
