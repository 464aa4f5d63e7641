using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Server.Fleet;
using Gait.Simulation.Homes;
using Gait.Testing;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Tests.Collecting;

/// <summary>A real Mosquitto and a database, with the means to start collectors and real gateways on them.</summary>
internal sealed class LiveSite(TestDatabase db, Mosquitto mosquitto) : IDisposable
{
    private readonly ListLog<Collector> _log = new([], LogLevel.Information);

    // Playing walks runs a gateway's clock ahead by minutes, so it starts behind, and each start goes on from the last.
    private long _clockMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() - (8 * 60_000);

    public TestDatabase Db => db;

    public Mosquitto Mosquitto => mosquitto;

    public BrokerConnection Connection => new(BrokerUrl.Parse(mosquitto.Url));

    public string Said => _log.Text;

    public CollectorOptions Options => new(db.Db) { GraceMs = 0, Log = _log };

    public static async Task<LiveSite> StartAsync(Engine engine = Engine.Sqlite, string brokerSettings = "") =>
        new(await TestDatabase.CreateAsync(engine), await Mosquitto.StartOpenAsync(brokerSettings));

    public Task<Collector> CollectAsync(string? group = null) => Collector.StartAsync(Connection, Options with { Group = group });

    public async Task<GatewayHost> StartGatewayAsync(string folder = "state", string home = Wire.Home, bool online = true)
    {
        Broker broker = online ? Connection.Broker : Connection.Broker with { Port = FreePort.Next() };
        var options = new HostOptions { StartUtcMs = _clockMs };
        var gateway = new GatewayHost(SampleHomes.Line() with { Name = home, Broker = broker }, db.Folder.PathOf(folder), options);
        gateway.Start();
        await Eventually.TrueAsync(() => gateway.Online || !online, () => "the gateway online");
        return gateway;
    }

    public async Task WalkAsync(GatewayHost gateway, params double[] speedsCmS)
    {
        await gateway.PlayAsync(Simulator.Ideal(SampleHomes.Line()).Reads(Scripts.BackAndForth(speedsCmS, gateway.UtcMs + 20_000)));
        _clockMs = gateway.UtcMs + 1000;
    }

    /// <summary>Starts a gateway, walks, and stops it.</summary>
    public async Task VisitAsync(double[] speedsCmS, string home = Wire.Home, bool online = true)
    {
        await using GatewayHost gateway = await StartGatewayAsync(home: home, online: online);
        await WalkAsync(gateway, speedsCmS);
    }

    /// <summary>The stored speeds in cm/s, to the nearest ten and in rising order.</summary>
    public string Speeds(string home = Wire.Home) => Read(database =>
        string.Join(' ', database.ReadWalks(home, Period.All).Select(walk => 10 * (int)Math.Round(walk.SpeedMmS / 100.0)).Order()));

    public HomeStatus? Status(string home = Wire.Home) => Read(database =>
        FleetStatus.Read(database, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()).Homes.FirstOrDefault(status => status.Home == home));

    /// <summary>Each read has a connection of its own, since the file may be replaced between two.</summary>
    public T Read<T>(Func<Database, T> read)
    {
        using var database = Database.Open(db.Db);
        return read(database);
    }

    public Task StoredAsync(string speeds, string home = Wire.Home) =>
        Eventually.TrueAsync(() => Speeds(home) == speeds, () => $"{speeds}, not {Speeds(home)}\n{Said}");

    public Task SaidAsync(string text) => Eventually.TrueAsync(() => Said.Contains(text), () => $"{text} in {Said}");

    public async Task<Finding> FoundAsync(string text, string home = Wire.Home)
    {
        Finding? found = null;
        await Eventually.TrueAsync(
            () => (found = Status(home)?.Findings.FirstOrDefault(finding => finding.Text.Contains(text))) is not null,
            () => $"{text}\n{Said}");
        return found!;
    }

    public void Dispose()
    {
        mosquitto.Dispose();
        db.Dispose();
    }
}
