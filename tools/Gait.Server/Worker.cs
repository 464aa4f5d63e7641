using Microsoft.Extensions.Hosting;

namespace Gait.Server;

/// <summary>
/// Background work that starts after the pages and stops before them. A service whose port is taken thus touches neither broker nor
/// alarms, and the health check answers for as long as anything runs.
/// </summary>
internal abstract class Worker : BackgroundService, IHostedLifecycleService
{
    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>How long the service waits for the work to end.</summary>
    protected abstract TimeSpan LongestStop { get; }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.FromResult(_started.TrySetResult());

    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        using var limit = new CancellationTokenSource(LongestStop);
        await base.StopAsync(limit.Token);
    }

    public sealed override Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Runs until <paramref name="stop"/> fires. A failure ends the service.</summary>
    protected abstract Task RunAsync(CancellationToken stop);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await _started.Task.WaitAsync(stoppingToken);
        await RunAsync(stoppingToken);
    }
}
