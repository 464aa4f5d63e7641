using System.Collections.Concurrent;
using System.Diagnostics;
using System.Threading.Channels;
using Gait.Gateway.Hosting;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Setup.Learning;

/// <summary>The air as a receiver on this computer hears it, decoded by the firmware's radio stage.</summary>
internal sealed class SerialBurstSource : IBurstSource
{
    // A burst ends with silence, which the decoder learns of from an empty read.
    private const int TickMs = 200;

    private readonly Channel<HeardBurst> _bursts = Channel.CreateUnbounded<HeardBurst>();
    private readonly BlockingCollection<SerialRead> _reads = [];
    private readonly long _startTimestamp = Stopwatch.GetTimestamp();
    private readonly SerialPump _pump;
    private readonly Task _decoding;

    public SerialBurstSource(string device, ReceiverModel model, Action<string> notice)
    {
        _pump = new SerialPump(device, model, Stamp, notice);
        _decoding = Task.Factory.StartNew(
            () => Decode(model), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public ChannelReader<HeardBurst> Bursts => _bursts.Reader;

    public async ValueTask DisposeAsync()
    {
        _pump.Dispose();
        lock (_reads)
        {
            _reads.CompleteAdding();
        }

        await _decoding;
        _reads.Dispose();
    }

    // Under a lock, so that reads and ticks queue in the order of their times.
    private void Stamp(byte[] bytes)
    {
        lock (_reads)
        {
            if (!_reads.IsAddingCompleted)
            {
                _reads.Add(new SerialRead((long)Stopwatch.GetElapsedTime(_startTimestamp).TotalMilliseconds, bytes));
            }
        }
    }

    private IEnumerable<SerialRead> ReadsAndTicks()
    {
        while (!_reads.IsCompleted)
        {
            if (_reads.TryTake(out SerialRead read, TickMs))
            {
                yield return read;
            }
            else
            {
                Stamp([]);
            }
        }
    }

    private void Decode(ReceiverModel model)
    {
        try
        {
            foreach (HeardBurst burst in Replay.Bursts(model, ReadsAndTicks()))
            {
                _bursts.Writer.TryWrite(burst);
            }
        }
        finally
        {
            _bursts.Writer.TryComplete();
        }
    }
}
