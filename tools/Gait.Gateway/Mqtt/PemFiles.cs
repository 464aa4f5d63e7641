using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Gait.Model;

namespace Gait.Gateway.Mqtt;

/// <summary>Loads certificates, and says what is wrong with a file that holds none.</summary>
internal static class PemFiles
{
    public static X509Certificate2Collection Authorities(string path) => Load($"the CA certificate {path}", () =>
    {
        var authorities = new X509Certificate2Collection();
        authorities.ImportFromPemFile(path);
        return authorities.Count > 0 ? authorities : throw new CryptographicException("It has no BEGIN CERTIFICATE line.");
    });

    /// <summary>A certificate with its private key, which is in the same file when <paramref name="keyPath"/> is null.</summary>
    public static X509Certificate2 Identity(string path, string? keyPath) => Load($"the certificate {path} with its key", () =>
    {
        // Windows cannot use a key that was read from PEM in TLS until it has been through PKCS#12.
        using X509Certificate2 loaded = X509Certificate2.CreateFromPemFile(path, keyPath);
        return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
    });

    private static T Load<T>(string what, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read {what}: {e.Message} Give an unencrypted PEM file.", e);
        }
    }
}
