using System.Net;
using System.Net.NetworkInformation;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Gait.Model;
using Gait.Setup.Brokers;
using GatewayFirmware.SelfTest;

namespace Gait.Device.SelfTest;

/// <summary>Stands in for a broker. It answers a handshake at once, late or never, as the board asks, and then echoes.</summary>
internal sealed class TlsPeer : IAsyncDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly TcpListener _listener;
    private readonly X509Certificate2 _certificate;
    private readonly TimeProvider _time;
    private readonly Task _serving;

    /// <summary>Listens at that address alone, with the kind of certificates that `gait broker` makes.</summary>
    public TlsPeer(IPAddress address, TimeProvider time)
    {
        using X509Certificate2 root = Authority.NewRoot(DateTimeOffset.UtcNow);
        (string certificate, string key) = Authority.IssueServer(root, PeerMode.HostName, DateTimeOffset.UtcNow);
        AuthorityPem = root.ExportCertificatePem();

        // Windows cannot serve TLS with a key that was read from PEM.
        using var fromPem = X509Certificate2.CreateFromPem(certificate, key);
        _certificate = X509CertificateLoader.LoadPkcs12(fromPem.Export(X509ContentType.Pkcs12), password: null);
        _time = time;
        _listener = new TcpListener(address, 0);
        try
        {
            _listener.Start();
        }
        catch (SocketException e)
        {
            throw new BadInputException($"This computer cannot listen at {address}: {e.Message}.");
        }

        _serving = ServeAsync();
    }

    public string AuthorityPem { get; }

    public IPEndPoint EndPoint => (IPEndPoint)_listener.LocalEndpoint;

    /// <summary>The given address, or else the only one of this computer that has a router.</summary>
    public static IPAddress ChooseAddress(string? given)
    {
        if (given is not null)
        {
            return IPAddress.TryParse(given, out IPAddress? address) && IsIPv4(address) && !address.Equals(IPAddress.Any)
                ? address
                : throw new BadInputException($"'{given}' is not an IPv4 address of this computer, such as 192.168.1.20.");
        }

        IPAddress[] found =
        [
            .. NetworkInterface.GetAllNetworkInterfaces()
                .Where(network => network.OperationalStatus == OperationalStatus.Up)
                .Select(network => network.GetIPProperties())
                .Where(network => network.GatewayAddresses.Any(router => IsIPv4(router.Address) && !router.Address.Equals(IPAddress.Any)))
                .SelectMany(network => network.UnicastAddresses.Select(unicast => unicast.Address).Where(IsIPv4)),
        ];
        return found is [var only]
            ? only
            : throw new BadInputException(
                $"Give this computer's address on the board's network with --address. It has {found.Length}: {string.Join(", ", found)}");
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _serving;
        _listener.Dispose();
        _certificate.Dispose();
        _stop.Dispose();
    }

    private static bool IsIPv4(IPAddress address) => address.AddressFamily == AddressFamily.InterNetwork;

    private async Task ServeAsync()
    {
        List<Task> connections = [];
        try
        {
            while (true)
            {
                connections.Add(AnswerAsync(await _listener.AcceptSocketAsync(_stop.Token)));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(connections);
        }
    }

    private async Task AnswerAsync(Socket socket)
    {
        await using var plain = new NetworkStream(socket, ownsSocket: true);
        await using var tls = new SslStream(plain, leaveInnerStreamOpen: true);
        try
        {
            var mode = new byte[1];
            await plain.ReadExactlyAsync(mode, _stop.Token);
            if (mode[0] == PeerMode.Silent)
            {
                await plain.CopyToAsync(Stream.Null, _stop.Token);
                return;
            }

            await Task.Delay(TimeSpan.FromMilliseconds(mode[0] == PeerMode.Late ? PeerMode.LateMs : 0), _time, _stop.Token);
            var certificate = SslStreamCertificateContext.Create(_certificate, additionalCertificates: null, offline: true);
            await tls.AuthenticateAsServerAsync(new SslServerAuthenticationOptions { ServerCertificateContext = certificate }, _stop.Token);
            await tls.CopyToAsync(tls, _stop.Token);
        }
        catch (Exception e) when (e is IOException or AuthenticationException or OperationCanceledException)
        {
            // The board hangs up or is reset whenever it likes, and reports any failure itself.
        }
    }
}
