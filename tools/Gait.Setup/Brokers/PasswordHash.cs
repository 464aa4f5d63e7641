using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace Gait.Setup.Brokers;

/// <summary>A password as Mosquitto's plugin stores it: PBKDF2 with SHA-512, in Base64.</summary>
internal sealed record PasswordHash(int Iterations, string Salt, string Hash)
{
    private const int UsualIterations = 101;
    private const int SaltBytes = 12;
    private const int HashBytes = 64;

    public static PasswordHash Of(string password)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        byte[] hash = Rfc2898DeriveBytes.Pbkdf2(password, salt, UsualIterations, HashAlgorithmName.SHA512, HashBytes);
        return new PasswordHash(UsualIterations, Convert.ToBase64String(salt), Convert.ToBase64String(hash));
    }

    public JsonObject AddTo(JsonObject client)
    {
        client["password"] = Hash;
        client["salt"] = Salt;
        client["iterations"] = Iterations;
        return client;
    }
}
