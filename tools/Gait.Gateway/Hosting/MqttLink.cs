using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;
using GatewayFirmware.Ports;
using GatewayFirmware.Settings;

namespace Gait.Gateway.Hosting;

/// <summary>The firmware's link, on MQTTnet. A message that the broker refuses is not acknowledged, and closes the link.</summary>
/// <param name="installed">The home file's broker, for its certificate files.</param>
/// <param name="stateFolder">Holds the certificate files that came from afar.</param>
/// <param name="password">Used when the firmware's settings hold none, and only with the home file's broker.</param>
/// <param name="wake">Called from any thread when there is news for the firmware.</param>
internal sealed class MqttLink(Broker? installed, string stateFolder, string? password, Action wake) : IMqttLink, IDisposable
{
    private LinkSession? _session;
    private BrokerFailure? _failure;
    private int _nextId;

    /// <summary>The broker has accepted a message. Raised on any thread.</summary>
    public event Action<string, byte[]>? Accepted;

    /// <summary>The broker of the latest attempt. Settings from afar can make it another than the home file's.</summary>
    public Broker? Broker { get; private set; }

    /// <summary>What ended the latest attempt or connection, unless the firmware ended it.</summary>
    public BrokerFailure? Failure => _session?.Failure ?? _failure;

    public bool IsBusy => _session?.IsBusy == true;

    public LinkState State => _session?.State ?? LinkState.Closed;

    public LinkFault Fault => Failure?.Fault ?? LinkFault.None;

    public void Connect(LinkRequest request)
    {
        Close();
        _failure = null;
        string? PathOf(int file, string? installedPath) => CertificateFiles.PlaceOf(file, request.CertificatePlaces) == 0
            ? installedPath
            : Path.Combine(stateFolder, CertificateFiles.NameOf(file, request.CertificatePlaces));
        Broker = new Broker(request.Host, request.Port, request.Tls)
        {
            User = request.User.Length == 0 ? null : request.User,
            CaFile = PathOf(CertificateFiles.Authority, installed?.CaFile),
            CertificateFile = PathOf(CertificateFiles.Certificate, installed?.CertificateFile),
            KeyFile = PathOf(CertificateFiles.Key, installed?.KeyFile ?? installed?.CertificateFile),
        };
        try
        {
            // The files are read for each attempt, so a renewed certificate needs no restart. Core times the attempt.
            string? secret = request.Password ?? (IsInstalledBroker(request) ? password : null);
            var connection = new BrokerConnection(Broker, secret) { TimeLimit = Timeout.InfiniteTimeSpan };
            _session = new LinkSession(connection, wake, (topic, payload) => Accepted?.Invoke(topic, payload));
            _session.Open(request);
        }
        catch (BadInputException e)
        {
            _failure = new BrokerFailure(LinkFault.Tls, e.Message);
            wake();
        }
    }

    /// <summary>A handshake freezes no computer, so this link never waits for the call.</summary>
    public void Proceed() => throw new InvalidOperationException("The link is not waiting.");

    public int Publish(string topic, byte[] payload, int length, bool retain)
    {
        _nextId = (_nextId + 1) & int.MaxValue;
        _session?.Publish(_nextId, topic, payload[..length], retain);
        return _nextId;
    }

    public int TakeAcknowledged() => _session is not null && _session.Acknowledged.TryDequeue(out int id) ? id : -1;

    public InboundMessage? TakeMessage() =>
        _session is not null && _session.Inbound.TryDequeue(out InboundMessage? message) ? message : null;

    public void Close()
    {
        _failure = Failure;
        _session?.Dispose();
        _session = null;
    }

    public void Dispose() => Close();

    private static GatewaySettings SettingsOf(string host, int port, bool tls) => new([]) { Host = host, Port = port, Tls = tls };

    private bool IsInstalledBroker(LinkRequest request) => installed is not null
        && SettingsOf(request.Host, request.Port, request.Tls).HasBrokerOf(SettingsOf(installed.Host, installed.Port, installed.Tls));
}
