using System;

namespace GatewayFirmware.Esp32;

/// <summary>
/// The first message of a TLS 1.2 handshake (RFC 5246, 7.4.1.2), and the test for the end of its answer. It only draws a
/// sign of life from a broker: nothing secret follows it, so its random bytes are zeros.
/// </summary>
internal sealed class ClientHello
{
    private const int HandshakeRecord = 22;

    /// <summary>The four bytes of ServerHelloDone, which ends the server's first flight.</summary>
    private const int ServerHelloDone = 0x0E000000;

    private const int RandomBytes = 32;

    private bool _hasBegun;
    private int _lastFour;

    /// <summary>It names the host, because a proxy may choose the broker by that.</summary>
    public static byte[] For(string host)
    {
        byte[] offer =
        {
            0, // No session.
            0, 12, 0xC0, 0x2B, 0xC0, 0x2F, 0xC0, 0x2C, 0xC0, 0x30, 0, 0x9C, 0, 0x9D, // AES-GCM, with ECDHE or RSA.
            1, 0, // No compression.
        };
        byte[] extensions =
        {
            0, 10, 0, 10, 0, 8, 0, 29, 0, 23, 0, 24, 0, 25, // X25519 and the NIST curves.
            0, 11, 0, 2, 1, 0, // Uncompressed points.
            0, 13, 0, 16, 0, 14, 4, 3, 5, 3, 6, 3, 8, 4, 4, 1, 5, 1, 6, 1, // ECDSA and RSA signatures.
            0, 23, 0, 0, // The extended master secret.
            0xFF, 1, 0, 1, 0, // Secure renegotiation.
        };
        var hello = new byte[11 + RandomBytes + offer.Length + 2 + extensions.Length + 9 + host.Length];

        // Every length here reaches to the end of the message, since the name comes last.
        hello[0] = HandshakeRecord;
        hello[1] = 3;
        hello[2] = 1;
        int at = PutLength(hello, 3);
        hello[at] = 1;
        at = PutLength(hello, at + 2);
        hello[at++] = 3;
        hello[at++] = 3;
        at = Put(hello, at + RandomBytes, offer);
        at = Put(hello, PutLength(hello, at), extensions);
        at = PutLength(hello, PutLength(hello, at + 2));
        at = PutLength(hello, at + 1);
        for (int i = 0; i < host.Length; i++)
        {
            hello[at + i] = (byte)host[i];
        }

        return hello;
    }

    /// <summary>
    /// Takes the next bytes from the server, and returns whether they complete its answer. Anything but a handshake, such as
    /// an alert, is a whole answer: the real handshake will fail at once, and name the cause.
    /// </summary>
    public bool IsAnsweredBy(byte[] bytes, int count)
    {
        if (!_hasBegun && bytes[0] != HandshakeRecord)
        {
            return true;
        }

        _hasBegun = true;
        for (int i = count > 4 ? count - 4 : 0; i < count; i++)
        {
            _lastFour = (_lastFour << 8) | bytes[i];
        }

        return _lastFour == ServerHelloDone;
    }

    private static int Put(byte[] hello, int at, byte[] part)
    {
        Array.Copy(part, 0, hello, at, part.Length);
        return at + part.Length;
    }

    private static int PutLength(byte[] hello, int at)
    {
        int length = hello.Length - at - 2;
        hello[at] = (byte)(length >> 8);
        hello[at + 1] = (byte)length;
        return at + 2;
    }
}
