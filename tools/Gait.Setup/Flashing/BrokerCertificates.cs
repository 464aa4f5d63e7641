using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Setup.Flashing;

/// <summary>
/// Checks the certificates that a home file names, and writes them afresh as the plain PEM that the board parses.
/// </summary>
internal static class BrokerCertificates
{
    /// <summary>The board holds each file in its heap while it connects. A system's bundle of all roots is far larger.</summary>
    private const int MostBytes = 8 * 1024;

    private const string AuthorityField = "broker.ca";

    /// <summary>All three files, so that those of an earlier installation go.</summary>
    public static BoardStoredFile[] For(Broker broker)
    {
        if (broker.Tls && broker.CaFile is null)
        {
            throw new BadInputException(
                "broker.ca is missing. A board trusts no authority of its own: name the PEM file of the one that signed "
                + $"the certificate of {broker.Host}.");
        }

        string? authority = broker.Tls ? ReadCertificates(broker.CaFile!, AuthorityField, broker.Host) : null;
        string? identity = broker is { Tls: true, CertificateFile: { } file } ? ReadCertificates(file, "broker.certificate", broker.Host) : null;
        string? key = identity is null ? null : ReadKey(identity, broker.KeyFile ?? broker.CertificateFile!);
        return [Stored("ca.pem", authority), Stored("client.pem", identity), Stored("client.key", key) with { IsSecret = true }];
    }

    private static BoardStoredFile Stored(string name, string? pem) => new(name, pem is null ? null : Encoding.ASCII.GetBytes(pem));

    private static string ReadCertificates(string path, string field, string host)
    {
        X509Certificate2Collection certificates = CertificateFile.ReadWhole(path, field);
        if (certificates.Count == 0)
        {
            throw new BadInputException(
                $"{field}: {path} holds no PEM certificate. It should have a line -----BEGIN CERTIFICATE-----.");
        }

        if (certificates.All(certificate => certificate.NotAfter < DateTime.Now))
        {
            throw new BadInputException(
                $"{field}: {path} expired on {certificates[0].NotAfter:yyyy-MM-dd}. Get a current certificate.");
        }

        foreach (X509Certificate2 certificate in certificates)
        {
            string? problem = (field == AuthorityField ? CertificateRules.AuthorityProblem(certificate, certificates, host) : null)
                ?? CertificateRules.Problem(certificate);
            if (problem is not null)
            {
                throw new BadInputException($"{field}: '{CertificateRules.NameOf(certificate)}' in {path} {problem}");
            }
        }

        string pem = certificates.ExportCertificatePems() + "\n";
        return pem.Length <= MostBytes
            ? pem
            : throw new BadInputException(
                $"{field}: the {certificates.Count} certificates in {path} are too much for a board. Keep only those that the "
                + "broker needs.");
    }

    private static string ReadKey(string certificatePem, string path)
    {
        try
        {
            using var pair = X509Certificate2.CreateFromPem(certificatePem, CertificateFile.ReadText(path, "broker.key"));
            return (CertificateFile.KeyPem(pair) ?? throw new CryptographicException()) + "\n";
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new BadInputException(
                $"broker.key: {path} is not the RSA or ECDSA key of broker.certificate, in PEM without a passphrase.", e);
        }
    }
}
