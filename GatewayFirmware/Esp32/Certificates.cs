using System;
using System.Security.Cryptography.X509Certificates;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>The PEM files in the places that Core names. The constructors that take strings add the NUL that the parser needs.</summary>
internal static class Certificates
{
    /// <summary>The firmware has no roots of its own, so without this file no broker can be trusted. It may hold several.</summary>
    public static X509Certificate Authority(int places) =>
        new(Read(CertificateFiles.Authority, places) ?? throw new InvalidOperationException("ca.pem is missing."));

    /// <summary>The client certificate, or null when the gateway logs in with a password alone.</summary>
    public static X509Certificate? Identity(int places)
    {
        string? certificate = Read(CertificateFiles.Certificate, places);
        return certificate == null ? null : new X509Certificate2(certificate, Read(CertificateFiles.Key, places), null);
    }

    private static string? Read(int file, int places) => InternalFlash.ReadText(CertificateFiles.NameOf(file, places));
}
