using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Gait.Testing;
using GatewayFirmware.Emulation;
using GatewayFirmware.Esp32;
using GatewayFirmware.Ports;

namespace Gait.Firmware.Tests.Adapters;

/// <summary>The parts of the ESP32's link that need no device package.</summary>
[TestClass]
internal sealed class BrokerLinkTests
{
    private static readonly byte[] Acknowledgement = [0x40, 2, 0, 7];

    [TestMethod]
    public async Task ATlsServerAnswersTheHelloToTheEndOfItsFlight()
    {
        using var folder = new TempFolder();
        using var authority = new TestAuthority(folder.PathOf(""));
        (string certificateFile, string keyFile) = authority.Issue("broker", "broker.test");
        using var pem = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
        using X509Certificate2 certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var client = new TcpClient();
        await client.ConnectAsync((IPEndPoint)listener.LocalEndpoint, limit.Token);
        await using var server = new SslStream(new NetworkStream(await listener.AcceptSocketAsync(limit.Token), ownsSocket: true));
        string? askedFor = null;
        Task serving = server.AuthenticateAsServerAsync(
            new SslServerAuthenticationOptions
            {
                ServerCertificateSelectionCallback = (_, name) =>
                {
                    askedFor = name;
                    return certificate;
                },
            },
            limit.Token);

        await client.GetStream().WriteAsync(ClientHello.For("broker.test"), limit.Token);
        var hello = new ClientHello();
        byte[] next = new byte[1];
        int taken = 0;
        do
        {
            await client.GetStream().ReadExactlyAsync(next, limit.Token);
            taken++;
        }
        while (!hello.IsAnsweredBy(next, 1));

        Assert.AreEqual("broker.test", askedFor);
        Assert.IsGreaterThan(certificate.RawData.Length, taken);
        client.Close();
        Exception ended = await Assert.ThrowsAsync<Exception>(() => serving);
        Assert.IsTrue(ended is IOException or AuthenticationException);
    }

    [TestMethod]
    public void AnAlertIsAnAnswerAndHalfAFlightIsNot()
    {
        Assert.IsTrue(new ClientHello().IsAnsweredBy([21, 3, 3, 0, 2, 2, 40], 7));
        Assert.IsFalse(new ClientHello().IsAnsweredBy([22, 3, 3, 0, 90, 2, 0, 0], 8));
    }

    [TestMethod]
    [DataRow(0x01, LinkFault.CertificateExpired)]
    [DataRow(0x04, LinkFault.CertificateWrongHost)]
    [DataRow(0x08, LinkFault.CertificateUntrusted)]
    [DataRow(0x0D, LinkFault.CertificateUntrusted)]
    [DataRow(0x200, LinkFault.CertificateNotYetValid)]
    [DataRow(-0x7F00, LinkFault.OutOfMemory)]
    [DataRow(-0x4290, LinkFault.OutOfMemory)]
    [DataRow(-0x7780, LinkFault.Tls)]
    [DataRow(0, LinkFault.Tls)]
    public void AFailedHandshakeGetsItsCause(int code, LinkFault expected) => Assert.AreEqual(expected, HandshakeFault.OfHandshake(code));

    [TestMethod]
    [DataRow(0, 10_000, false)]
    [DataRow(4128, 100_000, false)]
    [DataRow(1050, 11_000, false)]
    [DataRow(1700, 11_000, true)]
    [DataRow(40_000, 4_000_000, true)]
    public void AMessageWithoutRoomIsEmptiedAndTheNextPacketIsWhole(int payloadBytes, int freeBytes, bool isEmptied)
    {
        byte[] sent = Publish(new byte[payloadBytes]);
        var sieve = new PacketSieve(new MemoryStream([.. sent, .. Acknowledgement]), new EmulatedMachine(1) { FreeBytes = freeBytes });

        byte[] passed = Take(sieve, isEmptied ? Publish([0]).Length : sent.Length);

        Assert.AreEqual(isEmptied, PacketSieve.WasEmptied(passed[^1..]));
        CollectionAssert.AreEqual(isEmptied ? Publish(passed[^1..]) : sent, passed);
        CollectionAssert.AreEqual(Acknowledgement, Take(sieve, Acknowledgement.Length));
        Assert.ThrowsExactly<IOException>(() => Take(sieve, 1));
        Assert.AreEqual(LinkFault.Dropped, sieve.Fault);
    }

    [TestMethod]
    public void AMessageTooLongToSkipEndsTheConnection()
    {
        var sieve = new PacketSieve(new MemoryStream(Publish(new byte[PacketSieve.MaxSkippedBytes])), new EmulatedMachine(1));

        Assert.ThrowsExactly<IOException>(() => Take(sieve, 1));
        Assert.AreEqual(LinkFault.MessageTooLarge, sieve.Fault);
    }

    /// <summary>Retained, at QoS 1, with the id 9, on the topic "a/b". MQTT writes a length as .NET does.</summary>
    private static byte[] Publish(byte[] payload)
    {
        byte[] body = [0, 3, .. "a/b"u8, 0, 9, .. payload];
        using var packet = new MemoryStream();
        using var writer = new BinaryWriter(packet);
        writer.Write((byte)0x33);
        writer.Write7BitEncodedInt(body.Length);
        writer.Write(body);
        return packet.ToArray();
    }

    /// <summary>The first byte and then the rest, much as the client asks.</summary>
    private static byte[] Take(PacketSieve sieve, int count)
    {
        byte[] first = new byte[1];
        byte[] rest = new byte[count - 1];
        sieve.Read(first);
        sieve.Read(rest);
        return [.. first, .. rest];
    }
}
