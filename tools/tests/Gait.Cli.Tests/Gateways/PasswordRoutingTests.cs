using System.Collections.Concurrent;
using System.CommandLine;
using Gait.Cli.Gateways;
using Gait.Cli.Tests.Brokers;
using Gait.Gateway.Hosting;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Tests.Flashing;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Gateways;

/// <summary>A password goes only to the broker that it was given for.</summary>
[TestClass]
internal sealed class PasswordRoutingTests : IDisposable
{
    private const string Secret = "the operator's secret";

    private readonly TempFolder _folder = new();
    private readonly ConcurrentQueue<string> _offered = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(null)]
    [DataRow("typed for the new broker")]
    public async Task TheOperatorsPasswordDoesNotFollowAGatewayToAnotherBroker(string? typed)
    {
        await using EmbeddedBroker old = await EmbeddedBroker.StartAsync();
        await using EmbeddedBroker next = await StartRecordingAsync((user, password) => user == "h001" || password == (typed ?? ""));
        await using GatewayHost gateway = await Site.StartGatewayAsync(At(old.Broker), _folder.PathOf("state"), password: null);

        GaitRun run = await GaitAsync(
            typed, "configure", "--config", Saved(At(next.Broker)), "--broker", BrokerUrl.Format(old.Broker), "--user", "@operator");

        Assert.AreEqual("h001: applied", run.Expect(0).Out.Trim());
        Assert.DoesNotContain(Secret, _offered);
        Assert.AreEqual(typed is not null, run.Error.Contains($"@operator at {BrokerUrl.Format(next.Broker)}, unencrypted"));
    }

    [TestMethod]
    public async Task LeavingTlsTakesAFlag()
    {
        using Mosquitto secured = await Mosquitto.StartSecuredAsync(["h001", "@operator"]);
        await using EmbeddedBroker plain = await StartRecordingAsync((_, _) => true);
        Broker old = BrokerUrl.Parse(secured.Url) with { CaFile = secured.Authority.CaFile };
        await using GatewayHost gateway = await Site.StartGatewayAsync(At(old), _folder.PathOf("state"), Mosquitto.PasswordOf("h001"));
        string[] args =
            ["configure", "--config", Saved(At(plain.Broker)), "--broker", secured.Url, "--ca", old.CaFile, "--user", "@operator"];
        string password = Mosquitto.PasswordOf("@operator");

        Assert.Contains("--allow-plain", (await GaitRun.OfAsync(args, password)).Expect(2).Error);
        Assert.IsEmpty(_offered);

        Assert.AreEqual("h001: applied", (await GaitRun.OfAsync([.. args, "--allow-plain"], password)).Expect(0).Out.Trim());
        Assert.DoesNotContain(password, _offered);
    }

    [TestMethod]
    public async Task TheGatewayRefusesToLeaveTlsWhereTheCommandCannotTellThatItWould()
    {
        int plainPort = FreePort.Next();
        using Mosquitto both = await Mosquitto.StartWithAsync(broker =>
        {
            (string certificate, string key) = broker.Authority.Issue("server", Mosquitto.Host);
            return Task.FromResult($"allow_anonymous true\nlistener {plainPort} {Mosquitto.Host}\n"
                + $"listener {broker.Port} {Mosquitto.Host}\ncertfile {certificate}\nkeyfile {key}");
        });
        Broker secured = BrokerUrl.Parse(both.Url) with { CaFile = both.Authority.CaFile };
        await using GatewayHost gateway = await Site.StartGatewayAsync(At(secured), _folder.PathOf("state"), "the gateway's");
        string plain = Saved(At(new Broker(Mosquitto.Host, plainPort, Tls: false)));

        Assert.Contains("--allow-plain", (await GaitRun.OfAsync("configure", "--config", plain)).Expect(1).Error);
        (await GaitRun.OfAsync("configure", "--config", plain, "--allow-plain")).Expect(0);
    }

    [TestMethod]
    public async Task OnePasswordInTheEnvironmentServesOneBroker()
    {
        await using EmbeddedBroker first = await EmbeddedBroker.StartAsync();
        await using EmbeddedBroker second = await StartRecordingAsync((_, _) => true);
        string[] homes = [Saved(At(first.Broker)), Saved(At(second.Broker) with { Name = "h002" })];

        GaitRun run = await GaitAsync(null, ["update", "--image", SampleRelease.Write(_folder, "9.0.0").FullPath, "--config", .. homes]);

        Assert.Contains($"was not sent to {BrokerUrl.Format(second.Broker)}", run.Expect(2).Error);
        Assert.IsEmpty(_offered);
    }

    // Only the login is made up here, so nothing is dialled.
    [TestMethod]
    [DataRow("mqtts://broker.invalid", "", true)]
    [DataRow("mqtts://broker.invalid", "--user h001", true)]
    [DataRow("mqtts://broker.invalid", "--user @operator", false)]
    [DataRow("mqtts://broker.invalid", "--user admin", false)]
    [DataRow("mqtts://%40operator@broker.invalid", "", false)]
    [DataRow("mqtts://broker.invalid", "--user @operator --broker mqtts://broker.invalid", true)]
    [DataRow("mqtt://broker.invalid", "", false)]
    [DataRow("mqtt://broker.invalid", "--broker mqtt://broker.invalid", true)]
    [DataRow("mqtt://127.0.0.1", "--user @operator", false)]
    [DataRow("mqtt://127.0.0.1", "--user @operator --broker mqtt://127.0.0.1", true)]
    [DataRow("mqtts://127.0.0.1", "--user @operator", true)]
    public void AHomeFileAloneDirectsOnlyItsOwnPasswordAndOnlyOverTls(string url, string flags, bool isSent)
    {
        var login = new GatewayLogin();
        var command = new Command("any");
        Array.ForEach(login.Options, command.Options.Add);
        var terminal = new Terminal(TextReader.Null, TextWriter.Null, TextWriter.Null, _ => Secret);
        ParseResult parsed = command.Parse(flags, new ParserConfiguration { ResponseFileTokenReplacer = null });
        BrokerConnection Connection() => login.Connection(terminal, parsed, At(BrokerUrl.Parse(url)));

        if (isSent)
        {
            var options = Connection().Options("any").Build();
            Assert.AreEqual(Secret, System.Text.Encoding.UTF8.GetString(options.Credentials.GetPassword(options)));
        }
        else
        {
            Assert.Contains("--broker", Assert.ThrowsExactly<BadInputException>(Connection).Message);
        }
    }

    private static Home At(Broker broker) => SampleHomes.Line() with { Broker = broker };

    private static Task<GaitRun> GaitAsync(string? typed, params string[] args) =>
        GaitRun.OfAsync(args, typed, new() { [BrokerConnection.PasswordVariable] = Secret });

    private string Saved(Home home)
    {
        HomeFile.Save(home, _folder.PathOf($"{home.Name}.json"));
        return _folder.PathOf($"{home.Name}.json");
    }

    private Task<EmbeddedBroker> StartRecordingAsync(Func<string?, string, bool> admits) =>
        EmbeddedBroker.StartAsync(mayLogIn: (user, password) =>
        {
            _offered.Enqueue(password ?? "");
            return admits(user, password ?? "");
        });
}
