using System.CommandLine.Parsing;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Setup.Brokers;
using Gait.Simulation.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Cli.Tests.Brokers;

/// <summary>An operator's computer: a real Mosquitto on the files of `gait broker init`, and the passwords that gait has printed.</summary>
internal sealed class Site : IDisposable
{
    private Mosquitto? _mosquitto;

    public TempFolder Folder { get; } = new();

    public Mosquitto Mosquitto => _mosquitto!;

    public Dictionary<string, string> Passwords { get; } = [];

    public BrokerFolder Files => new(Folder.PathOf("broker"));

    public Broker Broker => new(Mosquitto.Host, Mosquitto.Port, Tls: true) { CaFile = Files.CaFile };

    public static async Task<Site> StartAsync(string accounts)
    {
        var site = new Site();
        await site.InitAsync();
        (await site.RunAsync($"gait broker add {accounts}")).Expect(0);
        return site;
    }

    /// <summary>Plays one walk. The gateway's clock jumps ahead, so its waits pass at once.</summary>
    public static Task WalkAsync(GatewayHost gateway) =>
        gateway.PlayAsync(Simulator.Ideal(SampleHomes.Line()).Reads([new Pass(gateway.UtcMs + 20_000, 50)])).WaitAsync(Eventually.TimeLimit);

    public static async Task<GatewayHost> StartGatewayAsync(Home home, string state, string? password)
    {
        var gateway = new GatewayHost(home, state, new HostOptions { Password = password });
        gateway.Start();
        await Eventually.TrueAsync(() => gateway.Online, () => $"{home.Name} to connect");
        return gateway;
    }

    public Task InitAsync(string line = "gait broker init --broker mqtts://broker.example.org") => Mosquitto.StartWithAsync(async broker =>
    {
        _mosquitto = broker;
        (await RunAsync(line)).Expect(0);
        return await File.ReadAllTextAsync(Files.ConfigFile);
    });

    /// <summary>Runs a line of a guide, with its files in the test's folder and its broker on loopback.</summary>
    public async Task<GaitRun> RunAsync(
        string line, string? typed = null, Dictionary<string, string>? environment = null, CancellationToken cancel = default)
    {
        string[] args = [.. CommandLineParser.SplitCommandLine(line).Skip(1).Select(Local)];
        string[] folder = args switch
        {
            ["broker", ..] => ["--dir", Files.Root],
            ["home", "retire", ..] => ["--broker-dir", Files.Root],
            _ => [],
        };
        GaitRun run = await GaitRun.OfAsync([.. args, .. folder], typed, environment, cancel);
        if (args is ["broker", "add" or "password", ..])
        {
            foreach (string[] pair in run.Out.Split('\n').Select(printed => printed.Split(' ')).Where(pair => pair.Length == 2))
            {
                Passwords[pair[0]] = pair[1].Trim();
            }
        }

        return run;
    }

    public BrokerConnection As(string user) => new(Broker with { User = user }, Passwords[user]);

    public async Task<IMqttClient> OpenAsync(string user, string? clientId = null)
    {
        IMqttClient client = BrokerConnection.NewClient();
        clientId ??= user.Contains('@') ? $"test.{Guid.NewGuid():N}" : Account.GatewayIdOf(user);
        await As(user).ConnectAsync(client, As(user).Options(clientId).Build(), default);
        return client;
    }

    /// <summary>Saves the home's file. Its gateway has a copy of the CA, as a flashed board has.</summary>
    public Task<GatewayHost> InstallAsync(string name)
    {
        HomeFile.Save(SampleHomes.Line() with { Name = name, Broker = Broker }, Folder.PathOf($"{name}.json"));
        File.Copy(Files.CaFile, Folder.PathOf($"{name}-flashed.crt"));
        return RestartAsync(name, Passwords[name]);
    }

    public Task<GatewayHost> RestartAsync(string name, string password, bool edited = false)
    {
        Home flashed = SampleHomes.Line() with { Name = name, Broker = Broker with { CaFile = Folder.PathOf($"{name}-flashed.crt") } };
        return StartGatewayAsync(flashed with { HomeAssistant = edited }, Folder.PathOf($"{name}-state"), password);
    }

    public void Dispose()
    {
        _mosquitto?.Dispose();
        Folder.Dispose();
    }

    private string Local(string arg) => arg switch
    {
        "mqtts://broker.example.org" => Mosquitto.Url,
        _ when arg.StartsWith(BrokerFolder.Usual, StringComparison.Ordinal) => Files.Root + arg[BrokerFolder.Usual.Length..],
        _ when Path.GetExtension(arg) is ".json" or ".db" => Folder.PathOf(arg),
        _ => arg,
    };
}
