using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Gait.Device.SelfTest;
using Gait.Model;
using GatewayFirmware.SelfTest;

namespace Gait.Setup.Tests.Device;

[TestClass]
internal sealed class TlsPeerTests
{
    [TestMethod]
    [DataRow(PeerMode.Prompt, 0)]
    [DataRow(PeerMode.Late, PeerMode.LateMs)]
    public async Task AClientThatTrustsOnlyItsAuthorityGetsAnEcho(byte mode, int waitMs)
    {
        var time = new HurriedTime();
        await using var peer = new TlsPeer(IPAddress.Loopback, time);
        (await ConnectAsync(peer, PeerMode.Prompt)).Dispose();
        using TcpClient client = await ConnectAsync(peer, mode);
        await using var tls = new SslStream(client.GetStream());

        await tls.AuthenticateAsClientAsync(AsABoard(peer));
        await tls.WriteAsync(new byte[] { 42 });

        Assert.AreEqual(42, tls.ReadByte());
        Assert.AreEqual(waitMs, time.Elapsed.TotalMilliseconds);
    }

    [TestMethod]
    public async Task ASilentPeerNeitherAnswersNorHangsUpAndStillServesOthers()
    {
        Task frozen;
        using var first = new TcpClient();
        await using (var peer = new TlsPeer(IPAddress.Loopback, TimeProvider.System))
        {
            await first.ConnectAsync(peer.EndPoint);
            first.Client.Send([PeerMode.Silent]);
            frozen = new SslStream(first.GetStream()).AuthenticateAsClientAsync(AsABoard(peer));
            using TcpClient second = await ConnectAsync(peer, PeerMode.Prompt);
            await using var tls = new SslStream(second.GetStream());

            await tls.AuthenticateAsClientAsync(AsABoard(peer));

            Assert.IsFalse(frozen.IsCompleted);
            Assert.AreEqual(0, first.Available);
        }

        await Assert.ThrowsAsync<IOException>(() => frozen);
    }

    [TestMethod]
    [DataRow("0.0.0.0")]
    [DataRow("::1")]
    [DataRow("laptop")]
    public void TheAddressMustBeOneThatABoardCanDial(string given) =>
        Assert.ThrowsExactly<BadInputException>(() => TlsPeer.ChooseAddress(given));

    private static async Task<TcpClient> ConnectAsync(TlsPeer peer, byte mode)
    {
        var client = new TcpClient();
        await client.ConnectAsync(peer.EndPoint);
        client.Client.Send([mode]);
        return client;
    }

    private static SslClientAuthenticationOptions AsABoard(TlsPeer peer) => new()
    {
        TargetHost = PeerMode.HostName,
#pragma warning disable CA5398 // The firmware speaks only this version.
        EnabledSslProtocols = SslProtocols.Tls12,
#pragma warning restore CA5398
        CertificateChainPolicy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { X509Certificate2.CreateFromPem(peer.AuthorityPem) },
            RevocationMode = X509RevocationMode.NoCheck,
        },
    };
}
