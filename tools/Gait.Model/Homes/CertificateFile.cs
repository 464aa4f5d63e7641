using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using GatewayFirmware;
using GatewayFirmware.Ports;

namespace Gait.Model.Homes;

/// <summary>One of a home file's certificate files as a gateway stores it: plain PEM, under the gateway's name for it.</summary>
internal sealed class CertificateFile(int kind, string pem)
{
    public string Name { get; } = CertificateFiles.NameOf(kind, 0);

    /// <summary>The key that names it in the home file.</summary>
    public string Field => kind switch
    {
        CertificateFiles.Authority => "broker.ca",
        CertificateFiles.Certificate => "broker.certificate",
        _ => "broker.key",
    };

    public bool IsAuthority => kind == CertificateFiles.Authority;

    /// <summary>How many certificates or keys it holds.</summary>
    public int Count => pem.AsSpan().Count("-----BEGIN");

    public bool IsSecret => kind == CertificateFiles.Key;

    public byte[] Content { get; } = Encoding.ASCII.GetBytes(pem + "\n");

    public int Checksum => Crc32.Extend(0, Content, 0, Content.Length) & int.MaxValue;

    /// <summary>The files that the broker's entry names. One that cannot be read is left out: a connection says what is wrong.</summary>
    public static List<CertificateFile> Readable(Broker? broker)
    {
        List<CertificateFile> files = [];
        void Add(int kind, string? path, Func<string, string> read)
        {
            try
            {
                if (path is not null && read(path) is { Length: > 0 } pem)
                {
                    files.Add(new CertificateFile(kind, pem));
                }
            }
            catch (Exception e) when (e is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
            {
                // Left out.
            }
        }

        if (broker is { Tls: true })
        {
            Add(CertificateFiles.Authority, broker.CaFile, CertificatesIn);
            Add(CertificateFiles.Certificate, broker.CertificateFile, CertificatesIn);
            Add(CertificateFiles.Key, broker.CertificateFile, certificate => KeyOf(certificate, broker.KeyFile));
        }

        return files;
    }

    /// <summary>.NET passes over a certificate that is cut short or garbled, and a gateway would then lack that root unnoticed.</summary>
    public static X509Certificate2Collection ReadWhole(string path, string field)
    {
        string pem = ReadText(path, field);
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(pem);
            int marked = Math.Max(pem.AsSpan().Count("BEGIN CERTIFICATE-"), pem.AsSpan().Count("END CERTIFICATE-"));
            return certificates.Count == marked ? certificates : throw new CryptographicException();
        }
        catch (CryptographicException e)
        {
            throw new BadInputException($"{field}: a certificate in {path} is damaged. Copy the file again.", e);
        }
    }

    public static string ReadText(string path, string field) =>
        File.Exists(path) ? File.ReadAllText(path) : throw new BadInputException($"{field}: there is no file {path}.");

    /// <summary>The key as a board stores it, or null unless it is RSA or ECDSA.</summary>
    public static string? KeyPem(X509Certificate2 pair)
    {
        using AsymmetricAlgorithm? key = (AsymmetricAlgorithm?)pair.GetRSAPrivateKey() ?? pair.GetECDsaPrivateKey();
        return key?.ExportPkcs8PrivateKeyPem();
    }

    private static string CertificatesIn(string path)
    {
        var certificates = new X509Certificate2Collection();
        certificates.ImportFromPemFile(path);
        return certificates.ExportCertificatePems();
    }

    private static string KeyOf(string certificatePath, string? keyPath)
    {
        using var pair = X509Certificate2.CreateFromPemFile(certificatePath, keyPath);
        return KeyPem(pair) ?? "";
    }
}
