using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing;
using Gait.Setup.Flashing.Nanoff;
using Gait.Testing;

namespace Gait.Setup.Tests.Flashing;

[TestClass]
internal sealed class BrokerCertificatesTests
{
    private static readonly Broker Secure = new("broker.example.org", 8883, Tls: true);

    [TestMethod]
    public void FilesAsWindowsSavesThemReachTheBoardAsPlainPem()
    {
        using var folder = new TempFolder();
        (string certificate, string key) = Issue(daysLeft: 30);
        File.WriteAllText(
            folder.PathOf("both.pem"), $"Bag Attributes\n{key}\n{certificate}\n".ReplaceLineEndings("\r\n"), Encoding.Unicode);

        BoardStoredFile[] files = BrokerCertificates.For(
            Secure with { CaFile = folder.PathOf("both.pem"), CertificateFile = folder.PathOf("both.pem") });

        string[] texts = [.. files.Select(file => Encoding.ASCII.GetString(file.Content!))];
        Assert.AreEqual("ca.pem client.pem client.key", string.Join(' ', files.Select(file => file.Name)));
        Assert.AreEqual(certificate + "\n", texts[0]);
        Assert.AreEqual(certificate + "\n", texts[1]);
        using var pair = X509Certificate2.CreateFromPem(texts[1], texts[2]);
        Assert.IsTrue(pair.HasPrivateKey);
        Assert.AreEqual("client.key", files.Single(file => file.IsSecret).Name);
    }

    [TestMethod]
    public void WhatABoardCouldNotUseIsRefused()
    {
        using var folder = new TempFolder();
        string certificate = Issue(daysLeft: 30).Certificate + "\n";
        string good = folder.Write("good.pem", certificate);
        string bundle = folder.Write("all.pem", string.Concat(Enumerable.Repeat(certificate, 30)));
        string otherKey = folder.Write("other.key", Issue(daysLeft: 30).Key);
        string Refusal(Broker broker) => Assert.ThrowsExactly<BadInputException>(() => BrokerCertificates.For(broker)).Message;

        Assert.Contains("broker.ca is missing", Refusal(Secure));
        Assert.Contains("there is no file", Refusal(Secure with { CaFile = folder.PathOf("absent.pem") }));
        Assert.Contains("no PEM certificate", Refusal(Secure with { CaFile = folder.Write("text.pem", "hello") }));
        Assert.Contains("expired on", Refusal(Secure with { CaFile = folder.Write("old.pem", Issue(daysLeft: -2).Certificate) }));
        Assert.Contains("is damaged", Refusal(Secure with { CaFile = folder.Write("cut.pem", certificate + certificate[..200]) }));
        Assert.Contains("is damaged", Refusal(Secure with { CaFile = folder.Write("odd.pem", certificate + certificate.Insert(99, ">")) }));
        Assert.Contains("too much", Refusal(Secure with { CaFile = bundle }));
        Assert.Contains("broker.key", Refusal(Secure with { CaFile = good, CertificateFile = good, KeyFile = otherKey }));
    }

    [TestMethod]
    public void TheAuthorityMustBeARootThatABoardCanParse()
    {
        using var folder = new TempFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var weak = RSA.Create(1024);
        var rsa = X509SignatureGenerator.CreateForRSA(weak, RSASignaturePadding.Pkcs1);
        var ecdsa = X509SignatureGenerator.CreateForECDsa(key);
        var ed25519 = new PublicKey(new Oid("1.3.101.112"), parameters: null, new AsnEncodedData(new byte[32]));
        string Make(string name, string issuer, PublicKey publicKey, bool isAuthority = true, X509Extension? extra = null)
        {
            var request = new CertificateRequest(new X500DistinguishedName("CN=" + name), publicKey, HashAlgorithmName.SHA256);
            request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, critical: true));
            request.CertificateExtensions.Add(extra ?? new X509KeyUsageExtension(X509KeyUsageFlags.KeyCertSign, critical: true));
            DateTimeOffset now = DateTimeOffset.UtcNow;
            using X509Certificate2 made = request.Create(new X500DistinguishedName("CN=" + issuer), ecdsa, now, now.AddDays(9), [1]);
            return made.ExportCertificatePem() + "\n";
        }

        BoardStoredFile[] Store(string pem) => BrokerCertificates.For(Secure with { CaFile = folder.Write("ca.pem", pem) });
        string Refusal(string pem) => Assert.ThrowsExactly<BadInputException>(() => Store(pem)).Message;
        string root = Make("root", "root", ecdsa.PublicKey);
        string intermediate = Make("middle", "root", ecdsa.PublicKey);
        var nameConstraints = new X509Extension("2.5.29.30", [0x30, 0], critical: true);

        Assert.AreEqual(intermediate + root, Encoding.ASCII.GetString(Store(intermediate + root)[0].Content!));
        Assert.Contains("Give the root 'root'", Refusal(intermediate));
        Assert.Contains("a server or a client", Refusal(Make("broker", "root", ecdsa.PublicKey, isAuthority: false)));
        Assert.Contains("may not sign", Refusal(Make("laptop", "laptop", ecdsa.PublicKey, isAuthority: false)));
        Assert.IsNotNull(Store(Make(Secure.Host, Secure.Host, ecdsa.PublicKey, isAuthority: false))[0].Content);
        Assert.MatchesRegex("'new' in .* has a key that", Refusal(root + Make("new", "new", ed25519)));
        Assert.Contains("2048 bits", Refusal(Make("weak", "weak", rsa.PublicKey)));
        Assert.Contains("critical extension", Refusal(Make("narrow", "narrow", ecdsa.PublicKey, extra: nameConstraints)));
    }

    [TestMethod]
    [DataRow(61, null)]
    [DataRow(59, "expires on")]
    [DataRow(-1, "expired on")]
    public void ACertificateNearItsExpiryIsNamed(int daysLeft, string? expected)
    {
        using var folder = new TempFolder();
        string path = folder.Write("ca.pem", Issue(daysLeft: 900).Certificate + "\n" + Issue(daysLeft).Certificate);

        string[] warnings = [.. CertificateExpiry.Warnings(Secure with { CaFile = path }, DateTimeOffset.UtcNow)];

        Assert.HasCount(expected is null ? 0 : 1, warnings);
        Assert.IsTrue(warnings.All(warning => warning.StartsWith($"broker.ca: 'test' in {path} {expected}", StringComparison.Ordinal)));
    }

    private static (string Certificate, string Key) Issue(int daysLeft)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 certificate = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(daysLeft));
        return (certificate.ExportCertificatePem(), key.ExportECPrivateKeyPem());
    }
}
