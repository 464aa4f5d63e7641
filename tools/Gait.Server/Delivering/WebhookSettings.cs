using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Gait.Model;

namespace Gait.Server.Delivering;

/// <param name="Url">Where alarms are posted. Its path may be a secret, so only its host is ever shown.</param>
/// <param name="Token">Sent as a bearer token.</param>
/// <param name="SigningKeys">Each signs every post. There are two while a secret is being replaced.</param>
internal sealed record WebhookSettings(Uri Url, string? Token, IReadOnlyList<byte[]> SigningKeys)
{
    public const string TokenVariable = "GAIT_WEBHOOK_TOKEN";
    public const string SecretVariable = "GAIT_WEBHOOK_SECRET";

    private const string SecretPrefix = "whsec_";

    public bool IsExposed => Url.Scheme == Uri.UriSchemeHttp && !Url.IsLoopback;

    public static WebhookSettings Parse(string url, string? token, string? secrets)
    {
        if (!Uri.TryCreate(url.Trim(), UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new BadInputException("--webhook must be a URL that starts with https:// or http://.");
        }

        if (uri.UserInfo.Length > 0)
        {
            throw new BadInputException($"--webhook holds a login. Take it out, and put a bearer token in {TokenVariable} instead.");
        }

        string[] written = secrets?.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];
        return token?.Trim().All(c => c is > ' ' and <= '~') == false
            ? throw new BadInputException($"{TokenVariable} must be the token alone, in ASCII and without spaces.")
            : new WebhookSettings(uri, token?.Trim(), [.. written.Select(KeyOf)]);
    }

    /// <summary>The header webhook-signature of the Standard Webhooks specification.</summary>
    public string Signature(string id, long timestampS, byte[] body)
    {
        byte[] signed = [.. Encoding.UTF8.GetBytes($"{id}.{timestampS}."), .. body];
        return string.Join(' ', SigningKeys.Select(key => $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}"));
    }

    /// <summary>A receiver's answer may repeat the path or the token.</summary>
    public string WithoutSecrets(string text) =>
        $"{Url.PathAndQuery}/{Uri.UnescapeDataString(Url.PathAndQuery)}".Split('/', '?', '&', '=').Append(Token ?? "")
            .Where(part => part.Length >= 6)
            .OrderByDescending(part => part.Length)
            .Aggregate(text, (shown, secret) => shown.Replace(secret, "***", StringComparison.Ordinal));

    private static byte[] KeyOf(string secret)
    {
        string encoded = secret.StartsWith(SecretPrefix, StringComparison.Ordinal) ? secret[SecretPrefix.Length..] : secret;
        return Base64.IsValid(encoded, out int bytes) && bytes is >= 24 and <= 64
            ? Convert.FromBase64String(encoded)
            : throw new BadInputException(
                $"{SecretVariable} must be {SecretPrefix} and then 24 to 64 bytes in Base64, as `openssl rand -base64 32` makes them.");
    }
}
