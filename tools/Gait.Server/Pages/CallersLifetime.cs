using Microsoft.Extensions.Hosting;

namespace Gait.Server.Pages;

/// <summary>Leaves Ctrl+C and SIGTERM to the command, which stops the collector before the pages.</summary>
internal sealed class CallersLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
