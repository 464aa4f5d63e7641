using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using Gait.Data.Storage;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Simulation.Homes;
using Gait.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Gait.Cli.Tests.Backend;

/// <summary>gait resend and gait set-aside.</summary>
[TestClass]
internal sealed class RecoveryCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task ResendRepeatsWhatFlashHoldsAndFailsOnWhatItDoesNot()
    {
        await using EmbeddedBroker broker = await EmbeddedBroker.StartAsync();
        Home home = SampleHomes.Line() with { Broker = broker.Broker };
        string config = _folder.PathOf("home.json");
        HomeFile.Save(home, config);
        ConcurrentQueue<string> topics = [];
        await using var host = new GatewayHost(home, _folder.PathOf("state"), new HostOptions { Accepted = (topic, _) => topics.Enqueue(topic) });
        host.Start();
        await Eventually.TrueAsync(() => host.Online, () => "the gateway online");
        await host.PlayAsync(Simulator.Ideal(home).Reads(Scripts.BackAndForth([50, 60], host.UtcMs + 20_000)));

        GaitRun all = (await GaitRun.OfAsync("resend", "--config", config)).Expect(0);

        Assert.Contains("h001: resending walks 1 to 2 of epoch", all.Out);
        await Eventually.TrueAsync(() => topics.Count(topic => topic == "gait/v1/h001/walk") == 4, () => string.Join(' ', topics));
        Assert.Contains("holds none", (await GaitRun.OfAsync("resend", "--config", config, "--from", "3")).Expect(1).Error);
        Assert.Contains("nothing of 0000abcd", (await GaitRun.OfAsync("resend", "--config", config, "--epoch", "0000ABCD")).Expect(1).Error);
        (await GaitRun.OfAsync("resend", "--config", config, "--from", "3", "--to", "2")).Expect(2);
    }

    [TestMethod]
    public async Task WhatStatusAdvisesGivesAMovedBoardsWalkToItsHome()
    {
        const string Walk = """{"epoch":"9f3a01c2","seq":1,"t":1772439330120,"dir":1,"v":1023,"at":[0,610,null,1790],"flags":16}""";
        Store(("h001/health", """{"epoch":"9f3a01c2","boot":1}"""));
        string db = Store(
            ("h002/reply", $$"""{"id":null,"ok":false,"detail":"measured in another home","walk":{{Walk}}}"""),
            ("h002/health", """{"epoch":"000000b2","boot":1,"former":{"epoch":"9f3a01c2","from":1,"next":2}}"""),
            ("h002/walk", "junk"));

        Assert.Contains("1 on gait/v1/h002/reply, epoch 9f3a01c2", (await GaitRun.OfAsync("set-aside", "list", "--db", db)).Expect(0).Out);
        string advice = (await GaitRun.OfAsync("status", "--db", db)).Expect(0).Out.Split('`').Single(part => part.StartsWith("gait set-aside take", StringComparison.Ordinal));
        (await GaitRun.OfAsync([.. advice.Split(' ')[1..^1], "h0001", "--db", db])).Expect(2);
        Assert.StartsWith("Stored 1 walk(s)", (await GaitRun.OfAsync([.. advice.Split(' ')[1..], "--db", db])).Expect(0).Out);

        Assert.Contains("h001,9f3a01c2,1,", (await GaitRun.OfAsync("export", "walks", "--home", "h001", "--db", db)).Expect(0).Out);
        Assert.Contains("stay", (await GaitRun.OfAsync("set-aside", "take", "--home", "h002", "--db", db)).Expect(0).Error);
        (await GaitRun.OfAsync("set-aside", "drop", "--home", "h002", "--db", db)).Expect(2);
        (await GaitRun.OfAsync("set-aside", "drop", "--home", "h002", "--db", db, "--yes")).Expect(0);
        Assert.DoesNotMatchRegex("set.aside|moved", (await GaitRun.OfAsync("status", "--db", db)).Expect(0).Out);
    }

    private string Store(params (string Topic, string Payload)[] messages)
    {
        string db = _folder.PathOf("gait.db");
        using var database = Database.Open(db, create: true);
        long nowMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        new MessageStore(database.Session, NullLogger.Instance).Write(Array.ConvertAll(messages, message =>
            Incoming.Read($"gait/v1/{message.Topic}", new ReadOnlySequence<byte>(Encoding.UTF8.GetBytes(message.Payload)), false, nowMs)));
        return db;
    }
}
