using Gait.Server.Collecting;

namespace Gait.Server;

/// <summary>Runs the collector within the service. Everything else goes on while it waits for the broker.</summary>
internal sealed class CollectorWorker(Func<CancellationToken, Task<Collector>> start) : Worker
{
    private volatile Collector? _collector;

    /// <summary>Null until the broker has first answered.</summary>
    public Collector? Collector => _collector;

    public bool IsConnected => _collector?.IsConnected == true;

    // The collector stores and acknowledges what has arrived, within a time limit of its own.
    protected override TimeSpan LongestStop => Timeout.InfiniteTimeSpan;

    protected override async Task RunAsync(CancellationToken stop)
    {
        await using Collector collector = await start(stop);
        _collector = collector;
        await collector.RunAsync(stop);
    }
}
