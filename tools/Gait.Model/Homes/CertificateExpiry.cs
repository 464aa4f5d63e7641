using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Gait.Model.Homes;

/// <summary>Names the certificates of a home file that will soon lock its gateway out.</summary>
internal static class CertificateExpiry
{
    public const int WarningDays = 60;

    /// <summary>A file that cannot be read gives no warning: whatever uses it says what is wrong.</summary>
    public static IEnumerable<string> Warnings(Broker? broker, DateTimeOffset now) => broker is { Tls: true }
        ? [.. Warnings("broker.ca", broker.CaFile, now), .. Warnings("broker.certificate", broker.CertificateFile, now)]
        : [];

    /// <summary>The same for the certificates that a broker shows.</summary>
    public static IEnumerable<string> OfBroker(Broker broker, IEnumerable<X509Certificate2> shown, DateTimeOffset now) =>
        from certificate in shown
        let end = certificate.NotAfter.ToUniversalTime()
        where end < now.UtcDateTime.AddDays(WarningDays)
        select $"The certificate of the broker {broker.Host} expires on {end:yyyy-MM-dd}, and no gateway can connect after that day. "
            + "Renew it, as with `gait broker renew`.";

    private static IEnumerable<string> Warnings(string key, string? path, DateTimeOffset now) =>
        from certificate in Read(path)
        let end = certificate.NotAfter.ToUniversalTime()
        where end < now.UtcDateTime.AddDays(WarningDays)
        select $"{key}: '{certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false)}' in {path} "
            + $"{(end < now.UtcDateTime ? "expired" : "expires")} on {end:yyyy-MM-dd}. A gateway that depends on it cannot connect "
            + "after that day. Give it a new one.";

    private static X509Certificate2Collection Read(string? path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(path is null ? "" : File.ReadAllText(path));
            return certificates;
        }
        catch (Exception e) when (e is CryptographicException or IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
