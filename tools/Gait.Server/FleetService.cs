using Gait.Data.Storage;
using Gait.Server.Collecting;
using Gait.Server.Delivering;
using Gait.Server.Pages;
using Gait.Server.Pages.Access;
using Gait.Server.Watching;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Gait.Server;

/// <summary>Puts the collector, the jobs and the pages on one Generic Host; the file to read first.</summary>
internal sealed class FleetService(ServiceOptions options, ILoggerProvider log, TimeProvider time)
{
    private readonly TaskCompletionSource<Uri> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The link that opens the pages, once they answer.</summary>
    public Task<Uri> Listening => _listening.Task;

    /// <summary>Runs until <paramref name="stop"/> fires, or throws the failure of the worker that ended it.</summary>
    public async Task<StoreCounts> RunAsync(Func<CancellationToken, Task<Collector>> startCollector, CancellationToken stop)
    {
        Database.Open(options.Db, create: true).Dispose();
        await using WebApplication app = Build(startCollector);
        Uri address = options.Web.Link(await app.StartPagesAsync());
        app.Services.GetRequiredService<ILogger<FleetService>>().LogInformation("The pages are at {Link}", address.AbsoluteUri);
        _listening.SetResult(address);

        await app.WaitForShutdownAsync(stop);
        if (!stop.IsCancellationRequested)
        {
            IEnumerable<Worker> workers = app.Services.GetServices<IHostedService>().OfType<Worker>();
            await Task.WhenAll(workers.Select(worker => worker.ExecuteTask!).Where(work => work.IsFaulted));
        }

        return app.Services.GetRequiredService<CollectorWorker>().Collector?.StoreCounts ?? new StoreCounts();
    }

    private static void AddWorker<T>(IServiceCollection services, Func<IServiceProvider, T> make)
        where T : Worker =>
        services.AddSingleton(make).AddHostedService(provider => provider.GetRequiredService<T>());

    private static T Make<T>(IServiceProvider provider, params object[] given) => ActivatorUtilities.CreateInstance<T>(provider, given);

    private WebApplication Build(Func<CancellationToken, Task<Collector>> startCollector)
    {
        // An empty builder reads no settings file and no variable, so none can open another address.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = typeof(FleetService).Assembly.GetName().Name, ContentRootPath = AppContext.BaseDirectory });

        // The host would log a failure to start or to go on, which the command reports itself.
        builder.Logging.AddProvider(log).AddFilter("Microsoft", LogLevel.Error).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        // An authentication scheme logs every visitor whom it turns away.
        builder.Logging.AddFilter(typeof(AccessSetup).Namespace, LogLevel.Warning);
        IServiceCollection services = builder.Services;
        services.AddSingleton(options).AddSingleton(time).AddSingleton<IHostLifetime, CommandLifetime>();
        services.Configure<HostOptions>(host => (host.ServicesStopConcurrently, host.ShutdownTimeout) = (true, TimeSpan.FromSeconds(2)));

        AddWorker(services, _ => new CollectorWorker(startCollector));
        AddWorker(services, provider => Make<StatusWatch>(provider, () => provider.GetRequiredService<CollectorWorker>().IsConnected));
        AddWorker(services, provider => Make<DailyPass>(provider));
        if (options.KeepFiringsDays is { } days)
        {
            AddWorker(services, provider => Make<FiringSweep>(provider, days));
        }

        AddChannels(services);
        builder.AddPages(options);
        return builder.Build();
    }

    private void AddChannels(IServiceCollection services)
    {
        List<Func<IServiceProvider, IChannel[]>> kinds = [provider => [MqttChannel.Over(provider.GetRequiredService<CollectorWorker>())]];
        if (options.Webhook is { } webhook)
        {
            services.AddSingleton(_ => new WebhookChannel(webhook, time));
            kinds.Add(provider => [provider.GetRequiredService<WebhookChannel>()]);
        }

        if (options.Mail is { } mail)
        {
            kinds.Add(provider => MailChannel.AllOf(mail, () => provider.GetRequiredService<PagesAddress>().Public));
        }

        foreach ((int key, Func<IServiceProvider, IChannel[]> channels) in kinds.Index())
        {
            services.AddKeyedSingleton(key, (provider, _) => Make<Sending>(provider, [channels(provider)]));
            services.AddSingleton<IHostedService>(provider => provider.GetRequiredKeyedService<Sending>(key));
        }

        AddWorker(services, provider => Make<ServiceWatch>(
            provider,
            kinds.SelectMany((_, key) => provider.GetRequiredKeyedService<Sending>(key).Couriers).ToList(),
            () => provider.GetRequiredService<CollectorWorker>().Collector?.DatabaseAnswers != false));
    }

    /// <summary>Leaves Ctrl+C and SIGTERM to the command, whose token stops the host.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
