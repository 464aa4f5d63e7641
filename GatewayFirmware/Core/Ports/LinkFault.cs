namespace GatewayFirmware.Ports;

/// <summary>Why a connection failed or ended.</summary>
internal enum LinkFault
{
    None,

    /// <summary>No Wi-Fi, or no IP address.</summary>
    NoNetwork,

    /// <summary>The broker's name did not resolve.</summary>
    Dns,

    /// <summary>No TCP connection.</summary>
    Unreachable,

    /// <summary>The handshake failed, and the platform does not say why.</summary>
    Tls,

    /// <summary>By the board's clock, which may not be set.</summary>
    CertificateNotYetValid,

    CertificateUntrusted,
    CertificateExpired,
    CertificateWrongHost,

    /// <summary>The board's own authority, certificate or key is missing, or cannot be parsed.</summary>
    CertificateUnreadable,

    /// <summary>The broker refused the credentials, the client or a message.</summary>
    Refused,

    /// <summary>An open connection ended.</summary>
    Dropped,

    /// <summary>The broker began a message that is too long even to be skipped.</summary>
    MessageTooLarge,

    OutOfMemory,

    /// <summary>The broker did not answer, or an attempt did not end in time.</summary>
    Timeout,

    /// <summary>Set by Core: a message was never acknowledged.</summary>
    NoAcknowledgement,
}
