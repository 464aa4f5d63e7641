using System;
using System.IO;
using System.Security.Cryptography.X509Certificates;
using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>
/// The PEM files in the places that Core names. Each is in the heap once: the constructors that take strings would make four copies.
/// </summary>
internal static class Certificates
{
    /// <summary>The firmware has no roots of its own, so without this file no broker can be trusted. It may hold several.</summary>
    public static X509Certificate Authority(int places) =>
        new(Read(CertificateFiles.Authority, places) ?? throw new InvalidOperationException("ca.pem is missing."));

    /// <summary>The client certificate, or null when the gateway logs in with a password alone.</summary>
    public static X509Certificate? Identity(int places)
    {
        byte[]? certificate = Read(CertificateFiles.Certificate, places);
        return certificate == null
            ? null
            : new X509Certificate2(certificate, Read(CertificateFiles.Key, places) ?? throw new IOException("client.key is missing."), null);
    }

    /// <summary>The file and the NUL by which the parser knows PEM, or null.</summary>
    private static byte[]? Read(int file, int places)
    {
        var flash = new InternalFlash(0);
        string name = CertificateFiles.NameOf(file, places);
        int length = flash.Length(name);
        if (length < 0)
        {
            return null;
        }

        var pem = new byte[length + 1];
        flash.Read(name, 0, pem, length);
        return pem;
    }
}
