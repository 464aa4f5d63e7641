using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Gait.Setup.Brokers;

/// <summary>Makes a private CA and the broker's certificate. The keys are P-256, whose certificates take least of a board's heap.</summary>
internal static class Authority
{
    private const int AuthorityYears = 20;
    private const int ServerDays = 825;

    /// <summary>A gateway whose clock is a little behind must not find a new certificate not yet valid.</summary>
    private const int BackdatedDays = 2;

    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>A root with its key. Each has a name of its own, so that an old and a new one can be told apart.</summary>
    public static X509Certificate2 NewRoot(DateTimeOffset now)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        string name = $"CN=Gait CA {now:yyyy-MM-dd} {RandomNumberGenerator.GetHexString(4, lowercase: true)}";
        var request = new CertificateRequest(name, key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        request.CertificateExtensions.Add(new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request.CreateSelfSigned(now.AddDays(-BackdatedDays), now.AddYears(AuthorityYears));
    }

    /// <summary>The broker's certificate and its new key, in PEM. The root may be RSA, where it was made by hand.</summary>
    public static (string Certificate, string Key) IssueServer(X509Certificate2 root, string host, DateTimeOffset now)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Gait broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(host.Contains(':') ? "localhost" : host);
        if (IPAddress.TryParse(host, out IPAddress? address))
        {
            names.AddIpAddress(address);
        }

        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(ServerAuthentication)], critical: false));
        if (root.Extensions.OfType<X509SubjectKeyIdentifierExtension>().FirstOrDefault() is { } rootId)
        {
            request.CertificateExtensions.Add(X509AuthorityKeyIdentifierExtension.CreateFromSubjectKeyIdentifier(rootId));
        }

        using RSA? rsa = root.GetRSAPrivateKey();
        using ECDsa? curve = root.GetECDsaPrivateKey();
        X509SignatureGenerator signer = rsa is null
            ? X509SignatureGenerator.CreateForECDsa(curve!)
            : X509SignatureGenerator.CreateForRSA(rsa, RSASignaturePadding.Pkcs1);
        using X509Certificate2 issued = request.Create(
            root.SubjectName, signer, now.AddDays(-BackdatedDays), now.AddDays(ServerDays), [1, .. RandomNumberGenerator.GetBytes(15)]);
        return (issued.ExportCertificatePem() + "\n", key.ExportPkcs8PrivateKeyPem() + "\n");
    }

    public static string KeyOf(X509Certificate2 root)
    {
        using ECDsa key = root.GetECDsaPrivateKey()!;
        return key.ExportPkcs8PrivateKeyPem() + "\n";
    }
}
