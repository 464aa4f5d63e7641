using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Gait.Data.Tests.Support;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Testing;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Tests.Collecting;

[TestClass]
internal sealed class BrokerLimitsTests
{
    private readonly ListLog<Collector> _log = new([], LogLevel.Information);

    [TestMethod]
    public async Task TheBrokersTermsAreKeptAndItsReasonIsPrinted()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        db.Receive(Enumerable.Range(1, 200).Select(home => Wire.Walk(2, $"h{home}")));
        using var broker = new StrictBroker();
        var options = new CollectorOptions(db.Db) { GraceMs = 0, Log = _log };
        await using Collector collector = await Collector.StartAsync(new BrokerConnection(broker.Address), options);

        await Eventually.TrueAsync(
            () => broker.Topics.Distinct().Count() == 201 && broker.Pings >= 3, () => $"{broker.Topics.Count}\n{_log.Text}");

        Assert.IsInRange(2, StrictBroker.ReceiveMaximum, broker.MostUnacknowledged);
        Assert.Contains("session for only 60 min", _log.Text);
        broker.EndForQuota();
        await Eventually.TrueAsync(() => _log.Text.Contains("QuotaExceeded"), () => _log.Text);
    }

    [TestMethod]
    public async Task WalksThatARestartedMosquittoDropsForAGroupAreFetchedFromTheGateway()
    {
        using var kept = new TempFolder();
        using LiveSite site = await LiveSite.StartAsync(
            brokerSettings: $"persistence true\npersistence_location {kept.Root}/\nautosave_interval 1\nautosave_on_changes true");
        await (await site.CollectAsync("fleet")).DisposeAsync();
        await site.Mosquitto.RestartAsync();
        await using GatewayHost gateway = await site.StartGatewayAsync();
        await site.WalkAsync(gateway, 50, 60);

        await using Collector collector = await site.CollectAsync("fleet");

        await site.StoredAsync("50 60");
    }

    [TestMethod]
    public async Task ASecondCollectorOnOneSqliteFileNamesTheFirstAndLeavesItAlone()
    {
        using LiveSite site = await LiveSite.StartAsync();
        await using (Collector first = await site.CollectAsync())
        {
            Assert.Contains("already collecting", (await Assert.ThrowsExactlyAsync<JobFailedException>(() => site.CollectAsync())).Message);
            Assert.DoesNotContain("Trying again", site.Said);

            using Mosquitto other = await Mosquitto.StartOpenAsync();
            await using Collector elsewhere = await Collector.StartAsync(new BrokerConnection(BrokerUrl.Parse(other.Url)), site.Options);
            Assert.IsTrue(first.IsConnected && elsewhere.IsConnected);
        }

        await using Collector next = await site.CollectAsync();
    }

    /// <summary>Serves one connection, and announces limits as HiveMQ and the hosted brokers do. Debian has none of those.</summary>
    private sealed class StrictBroker : IDisposable
    {
        public const int ReceiveMaximum = 10;

        private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
        private Socket? _socket;
        private int _unacknowledged;

        public StrictBroker()
        {
            _listener.Start();
            _ = Task.Factory.StartNew(Serve, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        public Broker Address => new("127.0.0.1", ((IPEndPoint)_listener.LocalEndpoint).Port, Tls: false);

        public ConcurrentQueue<string> Topics { get; } = [];

        public int Pings { get; private set; }

        public int MostUnacknowledged { get; private set; }

        public void EndForQuota() => _socket!.Send([0xE0, 2, 0x97, 0]);

        public void Dispose()
        {
            _listener.Dispose();
            _socket?.Dispose();
        }

        private void Serve()
        {
            Socket socket = _socket = _listener.AcceptSocket();
            _listener.Stop();
            using var reader = new BinaryReader(new NetworkStream(socket));
            while (true)
            {
                int type = reader.ReadByte() >> 4;
                byte[] body = reader.ReadBytes(reader.Read7BitEncodedInt());
                switch (type)
                {
                    case 1: // CONNACK, with Receive Maximum, a keep-alive of 1 s and a session of an hour.
                        socket.Send([0x20, 14, 0, 0, 11, 0x21, 0, ReceiveMaximum, 0x13, 0, 1, 0x11, 0, 0, 0x0E, 0x10]);
                        break;
                    case 3:
                        Topics.Enqueue(Encoding.UTF8.GetString(body, 2, body[1]));
                        MostUnacknowledged = Math.Max(MostUnacknowledged, Interlocked.Increment(ref _unacknowledged));
                        _ = AcknowledgeAsync(body[(2 + body[1])..(4 + body[1])]);
                        break;
                    case 8: // SUBACK, with QoS 1 for each filter.
                        int filters = body.AsSpan().Count("gait/"u8);
                        socket.Send([0x90, (byte)(3 + filters), body[0], body[1], 0, .. Enumerable.Repeat((byte)1, filters)]);
                        break;
                    case 12:
                        Pings++;
                        socket.Send([0xD0, 0]);
                        break;
                }
            }
        }

        private async Task AcknowledgeAsync(byte[] packetId)
        {
            await Task.Delay(20);
            Interlocked.Decrement(ref _unacknowledged);
            _socket!.Send([0x40, 2, .. packetId]);
        }
    }
}
