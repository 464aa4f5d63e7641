namespace Gait.Model.Homes;

/// <summary>Where a broker is and how to trust it. It never holds a password.</summary>
internal sealed record Broker(string Host, int Port, bool Tls)
{
    /// <summary>The user name; a gateway without one uses its home's name.</summary>
    public string? User { get; init; }

    /// <summary>The full path of the CA certificate, in PEM.</summary>
    public string? CaFile { get; init; }

    /// <summary>The full path of the client certificate, in PEM.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>The full path of the client certificate's key, in PEM.</summary>
    public string? KeyFile { get; init; }
}
