using System.CommandLine;
using Gait.Analysis;
using Gait.Cli.Serving;
using Gait.Data.Storage;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Server.Collecting;
using Gait.Server.Report;
using Gait.Simulation.Demo;
using Gait.Simulation.Homes;
using Microsoft.Extensions.Logging;

namespace Gait.Cli.Gateways;

internal static class DemoCommand
{
    private static readonly TimeSpan LongestLiveRun = TimeSpan.FromMinutes(3);

    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the report, the database and the home file; by default a new temporary one.",
            HelpName = "DIR",
        };
        var serve = new Option<bool>("--serve") { Description = "Serve the pages of some simulated homes instead, until stopped." };
        Option<string> listen = ServeCommand.Listen();
        var command = new Command("demo", "Run the whole system on a simulated home, with no set-up.") { folder, serve, listen };
        command.SetAction((parsed, cancel) => (parsed.GetValue(serve), parsed.GetValue(listen)) switch
        {
            (true, var address) => FleetDemo.RunAsync(
                FleetDemo.OnLoopback(address), NewDatabase(Folder(parsed.GetValue(folder)), "demo-fleet.db"), terminal, cancel),
            (false, null) => RunAsync(Folder(parsed.GetValue(folder)), terminal, cancel),
            _ => throw new BadInputException("--listen goes with --serve."),
        });
        return command;
    }

    private static string Folder(string? named) => named switch
    {
        null or "" => Directory.CreateTempSubdirectory("gait-demo-").FullName,
        _ when File.Exists(named) => throw new BadInputException($"{named} is a file. Give --out a folder."),
        _ => Directory.CreateDirectory(named).FullName,
    };

    private static string NewDatabase(string folder, string name)
    {
        string db = Path.Combine(folder, name);
        foreach (string ending in (string[])["", "-wal", "-shm"])
        {
            File.Delete(db + ending);
        }

        return db;
    }

    private static async Task RunAsync(string folder, Terminal terminal, CancellationToken cancel)
    {
        string db = NewDatabase(folder, "demo.db");
        string config = Path.Combine(folder, "demo.json");
        string report = Path.Combine(folder, "demo.html");
        HomeFile.Save(DemoStory.Home, config);
        terminal.Out.WriteLine(
            $"A simulated resident walks at {DemoStory.UsualCmS} cm/s, and slows to {DemoStory.SlowerCmS} cm/s "
            + $"after {DemoStory.SlowsFromDay} of {DemoStory.Days} days.");
        terminal.Error.WriteLine("Playing the last day: radio bytes -> firmware -> MQTT broker -> subscriber and collector...");
        Task<HomeHistory> earlierDays = Task.Run(() => DemoStory.EarlierDays(cancel), cancel);
        IReadOnlyList<Movement> lastDay = DemoStory.LastDay();
        IReadOnlyList<Walk> walks = await CollectAsync(lastDay, db, terminal, cancel);
        DemoTable.Print(PairedWalk.Pair(lastDay.OfType<Pass>(), walks), terminal);

        terminal.Error.WriteLine("Replaying the earlier days through the firmware into the database...");
        HomeHistory history = Store(await earlierDays, db);
        cancel.ThrowIfCancellationRequested();
        terminal.Out.WriteLine($"The database holds {history.Walks.Count} walks and {history.Firings.Count} firings.");
        terminal.Error.WriteLine("Analysing them and writing the report...");
        new ReportPage(new HomeAnalyses(history)) { Simulated = true }.Save(report);
        terminal.Out.WriteLine($"Try: gait analyze changes --config \"{config}\" --db \"{db}\"");
        terminal.Out.WriteLine($"Report: {report}");
    }

    private static async Task<IReadOnlyList<Walk>> CollectAsync(
        IReadOnlyList<Movement> script, string db, Terminal terminal, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(LongestLiveRun);
        DirectoryInfo state = Directory.CreateTempSubdirectory("gait-demo-state-");
        try
        {
            await using EmbeddedBroker broker = await EmbeddedBroker.StartPrivateAsync(new EmbeddedAccess(), terminal.Warn);
            var options = new CollectorOptions(db) { Log = new TerminalLog(terminal, LogLevel.Warning) };
            await using Collector collector = await Collector.StartAsync(new BrokerConnection(broker.Broker), options, limit.Token);
            IReadOnlyList<Walk> walks =
                await LiveRun.PlayAsync(DemoStory.Simulator, script, broker.Broker, state.FullName, limit.Token);
            while (collector.StoreCounts.Walks < walks.Count)
            {
                await Task.Delay(20, limit.Token);
            }

            return walks;
        }
        catch (OperationCanceledException e) when (!cancel.IsCancellationRequested)
        {
            throw new JobFailedException("The demo's messages did not get through. Check that the firewall allows 127.0.0.1.", e);
        }
        finally
        {
            state.Delete(recursive: true);
        }
    }

    private static HomeHistory Store(HomeHistory earlier, string db)
    {
        using var database = Database.Open(db);
        database.AddWalks(earlier.Home.Name, earlier.Walks);
        database.AddFirings(earlier.Home.Name, earlier.Firings);
        database.StoreHome(earlier.Home);
        return database.ReadHistory(earlier.Home);
    }
}
