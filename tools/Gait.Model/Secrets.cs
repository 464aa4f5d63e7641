using System.Security.Cryptography;
using System.Text;

namespace Gait.Model;

internal static class Secrets
{
    /// <summary>Takes the same time wherever the two differ.</summary>
    public static bool AreSame(string given, string expected) => CryptographicOperations.FixedTimeEquals(Digest(given), Digest(expected));

    public static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    /// <summary>About 118 bits, without the characters that are misread or that a shell would change.</summary>
    public static string NewPassword() => RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 24);
}
