using System.Buffers;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Messages;
using Gait.Model.Time;
using Gait.Server;
using Gait.Server.Collecting;
using Gait.Server.Pages;
using Gait.Simulation.Demo;
using Microsoft.Extensions.Logging;

namespace Gait.Cli.Serving;

/// <summary>`gait demo --serve`: the real service, on a database of simulated homes.</summary>
internal static class FleetDemo
{
    private static readonly TimeSpan HealthPeriod = TimeSpan.FromMinutes(5);

    public static WebSettings OnLoopback(string? address) =>
        new WebSettings(WebSettings.ParseAddress(address ?? WebSettings.UsualAddress)) is { IsLoopback: true } web
            ? web
            : throw new BadInputException("The demo is for this computer alone. Give --listen an address such as 127.0.0.1:8081.");

    public static async Task RunAsync(WebSettings web, string db, Terminal terminal, CancellationToken stop)
    {
        var options = new ServiceOptions(db, web) { Simulated = true };
        using var database = Database.Open(db, create: true);
        terminal.Out.WriteLine("What is true of each simulated home:");
        foreach ((int index, DemoHome home) in DemoFleet.Homes.Index())
        {
            terminal.Out.WriteLine($"  {home.Name,-8} {home.Story}");
            database.AddWalks(home.Name, home.Walks(TimeProvider.System.NowMs(), seed: index + 1));
            if (home.HasFile)
            {
                database.StoreHome(home.Home);
            }
        }

        StoreHealth(database, DemoFleet.Homes, terminal);
        await using EmbeddedBroker broker = await EmbeddedBroker.StartPrivateAsync(new EmbeddedAccess(), terminal.Warn);
        var service = new FleetService(options, new TerminalLog(terminal, LogLevel.Warning), TimeProvider.System);
        Task running = service.RunAsync(cancel => Collector.StartAsync(new BrokerConnection(broker.Broker), new(db), cancel), stop);
        if (await Task.WhenAny(service.Listening, running) != running)
        {
            terminal.Out.WriteLine($"Try: gait export cohort --db \"{db}\"");
            terminal.Out.WriteLine($"Open {await service.Listening} in a browser. Ctrl+C ends the demo.");
        }

        while (await Task.WhenAny(running, Task.Delay(HealthPeriod, CancellationToken.None)) != running)
        {
            StoreHealth(database, DemoFleet.Homes.Where(home => home.SilentForMs == 0), terminal);
        }

        await running;
    }

    private static void StoreHealth(Database database, IEnumerable<DemoHome> homes, Terminal terminal)
    {
        Incoming Report(DemoHome home, long utcMs) =>
            Incoming.Read(Topics.Of(home.Name, Topics.Health), new ReadOnlySequence<byte>(home.Health(utcMs)), retained: false, utcMs);
        new MessageStore(database.Session, new TerminalLog(terminal))
            .Write([.. homes.Select(home => Report(home, TimeProvider.System.NowMs() - home.SilentForMs))]);
    }
}
