using System.Net;
using System.Net.Sockets;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Testing;
using GatewayFirmware.Ports;

namespace Gait.Gateway.Tests.Mqtt;

[TestClass]
internal sealed class BrokerConnectionTests
{
    [TestMethod]
    public async Task OnlyTheRightCaAndPasswordConnect()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"]);
        using var folder = new TempFolder();
        using var stranger = new TestAuthority(folder.Root);
        Broker broker = mosquitto.For("h001");
        string password = Mosquitto.PasswordOf("h001");

        Assert.IsNull(await new BrokerConnection(broker, password).TryAsync());
        await ExpectAsync(LinkFault.CertificateUntrusted, stranger.CaFile, new(broker with { CaFile = stranger.CaFile }, password));
        await ExpectAsync(LinkFault.CertificateUntrusted, "not trusted", new(broker with { CaFile = null }, password));
        await ExpectAsync(LinkFault.Refused, "the login as h001", new(broker, "wrong"));
        await ExpectAsync(LinkFault.Refused, "without a user name", new(broker with { User = null }));
        await ExpectAsync(LinkFault.Dropped, "mqtts://", new(broker with { Tls = false }, password));
    }

    [TestMethod]
    public async Task ACertificateForAnotherHostIsRefused()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"], certifiedHost: "other.invalid");

        await ExpectAsync(LinkFault.CertificateWrongHost, "other.invalid", mosquitto.As("h001"));
    }

    [TestMethod]
    public async Task AnExpiredCertificateIsRefused()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"], expired: true);

        await ExpectAsync(LinkFault.CertificateExpired, "expired", mosquitto.As("h001"));
    }

    [TestMethod]
    public async Task AClientCertificateStandsInForThePassword()
    {
        using Mosquitto mosquitto = await Mosquitto.StartSecuredAsync(["h001"], clientCertificates: true);
        (string certificate, string key) = mosquitto.Authority.Issue("client", "h001");
        Broker broker = mosquitto.For("h001") with { CertificateFile = certificate, KeyFile = key };

        Assert.IsNull(await new BrokerConnection(broker).TryAsync());
        await ExpectAsync(LinkFault.Tls, "client certificate", mosquitto.As("h001"));
    }

    [TestMethod]
    public async Task AClosedPortIsUnreachable() =>
        await ExpectAsync(LinkFault.Unreachable, "Check that it runs", new(new Broker("127.0.0.1", FreePort.Next(), Tls: false)));

    [TestMethod]
    public async Task ASilentPortTimesOut()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var broker = new Broker("127.0.0.1", ((IPEndPoint)silent.LocalEndpoint).Port, Tls: false);

        await ExpectAsync(LinkFault.Timeout, "in time", new(broker) { TimeLimit = TimeSpan.FromMilliseconds(200) });
    }

    [TestMethod]
    public void AnUnknownNameIsADnsFault()
    {
        var failure = new IOException("wrapped", new SocketException((int)SocketError.HostNotFound));

        Assert.AreEqual(LinkFault.Dns, BrokerFailure.OfAttempt(failure, new Broker("broker.invalid", 8883, Tls: true)).Fault);
    }

    [TestMethod]
    public void AFileWithoutACertificateIsBadInput()
    {
        using var folder = new TempFolder();
        var broker = new Broker("127.0.0.1", 8883, Tls: true) { CaFile = folder.Write("ca.crt", "hello") };

        Assert.Contains(broker.CaFile, Assert.ThrowsExactly<BadInputException>(() => new BrokerConnection(broker)).Message);
    }

    [TestMethod]
    public async Task TheEmbeddedBrokerChecksLoginsOverTls()
    {
        using var folder = new TempFolder();
        using var authority = new TestAuthority(folder.Root);
        (string certificate, string key) = authority.Issue("server", "127.0.0.1");
        await using EmbeddedBroker embedded = await EmbeddedBroker.StartAsync(
            mayLogIn: (user, password) => (user, password) == ("h001", "right"), certificate: PemFiles.Identity(certificate, key));
        Broker broker = embedded.Broker with { User = "h001", CaFile = authority.CaFile };

        Assert.IsNull(await new BrokerConnection(broker, "right").TryAsync());
        await ExpectAsync(LinkFault.Refused, "BadUserNameOrPassword", new(broker));
    }

    private static async Task ExpectAsync(LinkFault fault, string words, BrokerConnection connection)
    {
        BrokerFailure? failure = await connection.TryAsync();

        Assert.IsNotNull(failure);
        Assert.AreEqual(fault, failure.Fault, failure.Message);
        Assert.Contains(words, failure.Message);
    }
}
