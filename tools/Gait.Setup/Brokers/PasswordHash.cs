using System.Buffers.Text;
using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Gait.Setup.Brokers;

/// <summary>A password as Mosquitto stores it, in its password file and in its plugin alike: PBKDF2 with SHA-512, in Base64.</summary>
internal sealed record PasswordHash(int Iterations, string Salt, string Hash)
{
    private const int UsualIterations = 101;
    private const int SaltBytes = 12;
    private const int HashBytes = 64;

    /// <summary>About 118 bits, without the characters that are misread or that a shell would change.</summary>
    public static string NewPassword() => RandomNumberGenerator.GetString("abcdefghjkmnpqrstuvwxyz23456789", 24);

    public static PasswordHash Of(string password)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        byte[] hash = Rfc2898DeriveBytes.Pbkdf2(password, salt, UsualIterations, HashAlgorithmName.SHA512, HashBytes);
        return new PasswordHash(UsualIterations, Convert.ToBase64String(salt), Convert.ToBase64String(hash));
    }

    /// <summary>Reads what follows the colon in a password file. Null for a form that the plugin lacks.</summary>
    public static PasswordHash? TryParse(string text) =>
        text.Trim().Split('$') is ["", "7", string rounds, string salt, string hash]
        && int.TryParse(rounds, NumberStyles.None, CultureInfo.InvariantCulture, out int iterations) && iterations > 0
        && Base64.IsValid(salt, out int saltBytes) && saltBytes == SaltBytes
        && Base64.IsValid(hash, out int hashBytes) && hashBytes == HashBytes
            ? new PasswordHash(iterations, salt, hash)
            : null;

    public JsonObject AddTo(JsonObject client)
    {
        client["password"] = Hash;
        client["salt"] = Salt;
        client["iterations"] = Iterations;
        return client;
    }
}
