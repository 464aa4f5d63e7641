namespace GatewayFirmware.Ports;

/// <summary>All that an adapter needs for one attempt.</summary>
internal sealed class LinkRequest
{
    public const int KeepAliveS = 60;

    /// <summary>The will, at QoS 1 and retained, on <see cref="WillTopic"/>.</summary>
    public const string WillPayload = "{\"state\":\"offline\"}";

    public string Host = "";
    public int Port;

    /// <summary>With TLS, the certificate's chain and host name must both be checked.</summary>
    public bool Tls;

    /// <summary>Which files hold the certificates, for <see cref="CertificateFiles.NameOf"/>.</summary>
    public int CertificatePlaces;

    public string ClientId = "";
    public string User = "";

    /// <summary>Null for none.</summary>
    public string? Password;

    public string WillTopic = "";

    /// <summary>Topics to subscribe to, at QoS 1. There may be none.</summary>
    public string[] Subscriptions = new string[0];
}
