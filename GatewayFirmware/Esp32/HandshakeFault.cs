using GatewayFirmware.Ports;

namespace GatewayFirmware.Esp32;

/// <summary>Names the number that the firmware gives with a TLS failure.</summary>
internal static class HandshakeFault
{
    /// <summary>The firmware's SslError for the step that allocates the two large buffers.</summary>
    private const int SetupFailed = 9;

    // mbedTLS's verification flags.
    private const int Expired = 0x01;
    private const int WrongHost = 0x04;
    private const int Future = 0x200;

    // mbedTLS's errors for a failed allocation. An error is a module's number and a primitive's added together.
    private const int SslAllocation = 0x7F00;
    private const int X509Allocation = 0x2880;
    private const int KeyAllocation = 0x3F80;
    private const int CurveAllocation = 0x4D80;
    private const int BignumAllocation = 0x10;

    /// <summary>A failure before anything was sent, while the board's own certificates were being loaded.</summary>
    public static LinkFault OfSetUp(int code) => code == SetupFailed ? LinkFault.OutOfMemory : LinkFault.CertificateUnreadable;

    /// <summary>A positive code holds the verification flags, and a negative one is an error of mbedTLS.</summary>
    public static LinkFault OfHandshake(int code)
    {
        if (code > 0)
        {
            return (code & ~(Expired | WrongHost | Future)) != 0 ? LinkFault.CertificateUntrusted
                : (code & WrongHost) != 0 ? LinkFault.CertificateWrongHost
                : (code & Expired) != 0 ? LinkFault.CertificateExpired
                : LinkFault.CertificateNotYetValid;
        }

        bool lacksMemory = (-code & 0x7F80) is SslAllocation or X509Allocation or KeyAllocation or CurveAllocation
            || (-code & 0x7F) == BignumAllocation;
        return lacksMemory ? LinkFault.OutOfMemory : LinkFault.Tls;
    }
}
