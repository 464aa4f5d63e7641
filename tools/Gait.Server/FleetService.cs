using Gait.Data.Storage;
using Gait.Server.Collecting;
using Gait.Server.Delivering;
using Gait.Server.Pages;
using Gait.Server.Watching;

namespace Gait.Server;

/// <summary>Wires the collector, the jobs and the pages together; the file to read first.</summary>
internal sealed class FleetService(ServiceOptions options)
{
    // An analysis cannot be interrupted. What a job leaves undone is still due at the next start.
    private static readonly TimeSpan LongestWaitForJobs = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource<Uri> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Collector? _collector;

    /// <summary>The address of the pages, once they answer.</summary>
    public Task<Uri> Listening => _listening.Task;

    /// <summary>Runs until <paramref name="stop"/> fires. Everything but collecting goes on while the broker is away.</summary>
    public async Task<StoreCounts> RunAsync(Func<CancellationToken, Task<Collector>> startCollector, CancellationToken stop)
    {
        string formToken;
        using (var database = Database.Open(options.Db, create: true))
        {
            formToken = ServiceState.FormToken(database.Session);
        }

        var watch = new StatusWatch(options, () => _collector?.IsConnected == true);
        var pass = new DailyPass(options);
        var metrics = new ServiceMetrics(options, watch, pass, () => _collector);
        await using WebServer server = await WebServer.StartAsync(options, new Site(options, watch, metrics, formToken));
        options.Note($"The pages are at {server.Address}");
        _listening.SetResult(server.Address);

        using WebhookChannel? webhook = options.Webhook is null ? null : new WebhookChannel(options.Webhook);
        IChannel?[] channels =
        [
            new MqttChannel(() => _collector), webhook, options.Mail is null ? null : new MailChannel(options.Mail, server.PublicAddress),
        ];
        IJob?[] jobs =
        [
            watch,
            pass,
            options.KeepFiringsDays is { } days ? new FiringSweep(options, days) : null,
            .. channels.OfType<IChannel>().Select(channel => new Courier(channel, options)),
        ];

        // Not disposed of, because a job that outstays its time still waits on it.
        var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Task[] working = [.. jobs.OfType<IJob>().Select(job => JobThread.Start(job, options, ending.Token))];
        Task collecting = CollectAsync(startCollector, ending.Token);
        Task first = await Task.WhenAny([collecting, .. working]);
        await ending.CancelAsync();
        await Task.WhenAll(collecting, Task.WhenAll(working).WaitAsync(LongestWaitForJobs, CancellationToken.None))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
        {
            await first;
        }

        return _collector?.StoreCounts ?? new StoreCounts();
    }

    private async Task CollectAsync(Func<CancellationToken, Task<Collector>> start, CancellationToken stop)
    {
        await using Collector collector = await start(stop);
        _collector = collector;
        await collector.RunAsync(stop);
    }
}
