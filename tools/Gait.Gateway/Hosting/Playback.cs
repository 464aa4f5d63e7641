using Gait.Model.Records;
using GatewayFirmware.Emulation;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Hosting;

/// <summary>Plays recorded reads into a live host, moving its clock from one thing to the next in place of waiting.</summary>
internal sealed class Playback(IEnumerable<SerialRead> reads, TimeSpan tail)
{
    private readonly IEnumerator<SerialRead> _reads = reads.GetEnumerator();
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long? _utcToMonotonicUs;
    private long _nextUs;
    private bool _more;

    public Task Done => _done.Task;

    /// <summary>Moves on to the next read, or to <paramref name="dueUs"/> if that comes first. Returns false at the end.</summary>
    public bool Advance(HostClock clock, QueuedReceiver receiver, QueuedPins pins, long dueUs)
    {
        if (_utcToMonotonicUs is null)
        {
            clock.HoldAt(0);
            _more = _reads.MoveNext();

            // A recording from the past starts now.
            long startUtcMs = _more ? Math.Min(_reads.Current.UtcMs, clock.UtcMs) : clock.UtcMs;
            _utcToMonotonicUs = clock.MonotonicUs - (startUtcMs * 1000);
            Aim(clock);
        }

        // At least a millisecond, so that time passes even while the firmware asks to run at once.
        clock.HoldAt(Math.Min(Math.Max(dueUs, clock.MonotonicUs + 1000), _nextUs));
        if (clock.MonotonicUs < _nextUs)
        {
            return true;
        }

        if (!_more)
        {
            clock.Release();
            return false;
        }

        if (_reads.Current.Edge is { } edge)
        {
            pins.Put(edge.Pin, edge.IsHigh ? Edge.High : 0, clock.MonotonicUs);
        }
        else
        {
            receiver.Add(clock.MonotonicUs, _reads.Current.Bytes);
        }

        _more = _reads.MoveNext();
        Aim(clock);
        return true;
    }

    public void Finish()
    {
        _reads.Dispose();
        _done.SetResult();
    }

    private void Aim(HostClock clock) =>
        _nextUs = _more ? (_reads.Current.UtcMs * 1000) + _utcToMonotonicUs!.Value : clock.MonotonicUs + (long)tail.TotalMicroseconds;
}
