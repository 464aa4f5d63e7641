using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Gait.Setup.Flashing;

/// <summary>What the board's mbedTLS 3.6 can use. One certificate that it cannot parse fails the whole file.</summary>
internal static class CertificateRules
{
    private const string Rsa = "1.2.840.113549.1.1.1";
    private const string EllipticCurve = "1.2.840.10045.2.1";
    private const int FewestRsaBits = 2048;

    /// <summary>P-256, P-384 and P-521, each as the DER of its identifier.</summary>
    private static readonly string[] Curves = ["06082A8648CE3D030107", "06052B81040022", "06052B81040023"];

    /// <summary>RSA with SHA-1, PSS or SHA-2, and ECDSA with SHA-1 or SHA-2.</summary>
    private static readonly string[] Signatures =
    [
        "1.2.840.113549.1.1.5", "1.2.840.113549.1.1.10", "1.2.840.113549.1.1.11", "1.2.840.113549.1.1.12", "1.2.840.113549.1.1.13",
        "1.2.840.113549.1.1.14", "1.2.840.10045.4.1", "1.2.840.10045.4.3.1", "1.2.840.10045.4.3.2", "1.2.840.10045.4.3.3",
        "1.2.840.10045.4.3.4",
    ];

    /// <summary>Key identifiers and usages, alternative names, basic constraints, policies and Netscape's type.</summary>
    private static readonly string[] Extensions =
        ["2.5.29.14", "2.5.29.35", "2.5.29.15", "2.5.29.37", "2.5.29.17", "2.5.29.19", "2.5.29.32", "2.16.840.1.113730.1.1"];

    public static string NameOf(X509Certificate2 certificate) => certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);

    /// <summary>Why a board cannot use this certificate, with the cure, or null.</summary>
    public static string? Problem(X509Certificate2 certificate)
    {
        if (!HasUsableKey(certificate))
        {
            return $"has a key that a board cannot use. It needs RSA of {FewestRsaBits} bits or more, or ECDSA on P-256, P-384 or P-521.";
        }

        if (!Signatures.Contains(certificate.SignatureAlgorithm.Value))
        {
            return $"is signed with {Describe(certificate.SignatureAlgorithm)}, which a board cannot read. It needs RSA or ECDSA with SHA-2.";
        }

        return certificate.Extensions.FirstOrDefault(part => part.Critical && !Extensions.Contains(part.Oid?.Value)) is { } unknown
            ? $"has the critical extension {Describe(unknown.Oid!)}, which a board cannot read. Issue it without that."
            : null;
    }

    /// <summary>Why this one of the authorities is neither a root nor an intermediate with its root beside it, or null.</summary>
    public static string? AuthorityProblem(X509Certificate2 certificate, X509Certificate2Collection authorities, string host)
    {
        if (certificate.Subject == certificate.Issuer)
        {
            return ForbidsSigning(certificate) && !certificate.MatchesHostname(host)
                ? $"may not sign certificates, and is not that of {host} itself. Give the root that signed the broker's."
                : null;
        }

        string issuer = certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: true);
        if (!certificate.Extensions.OfType<X509BasicConstraintsExtension>().Any(constraints => constraints.CertificateAuthority))
        {
            return $"is the certificate of a server or a client, and not a root. Give the root that '{issuer}' is or descends from.";
        }

        return authorities.Any(other => other.Subject == certificate.Issuer)
            ? null
            : $"is an intermediate, which its authority may replace at any time, and not a root. Give the root '{issuer}'.";
    }

    private static bool ForbidsSigning(X509Certificate2 certificate) => certificate.Extensions.Any(part =>
        part is X509BasicConstraintsExtension { CertificateAuthority: false }
        || (part is X509KeyUsageExtension usage && !usage.KeyUsages.HasFlag(X509KeyUsageFlags.KeyCertSign)));

    private static bool HasUsableKey(X509Certificate2 certificate)
    {
        if (certificate.PublicKey.Oid.Value != Rsa)
        {
            return certificate.PublicKey.Oid.Value == EllipticCurve
                && Curves.Contains(Convert.ToHexString(certificate.PublicKey.EncodedParameters?.RawData ?? []));
        }

        using RSA key = certificate.GetRSAPublicKey()!;
        return key.KeySize >= FewestRsaBits;
    }

    private static string Describe(Oid oid) => oid.FriendlyName ?? oid.Value!;
}
