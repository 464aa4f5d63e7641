using Gait.Model;

namespace Gait.Server.Delivering;

/// <param name="Url">Where alarms are posted. Its path may be a secret, so only its host is ever shown.</param>
/// <param name="Token">Sent as a bearer token.</param>
internal sealed record WebhookSettings(Uri Url, string? Token)
{
    public const string TokenVariable = "GAIT_WEBHOOK_TOKEN";

    public bool IsExposed => Url.Scheme == Uri.UriSchemeHttp && !Url.IsLoopback;

    public static WebhookSettings Parse(string url, string? token)
    {
        if (!Uri.TryCreate(url.Trim(), UriKind.Absolute, out Uri? uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new BadInputException("--webhook must be a URL that starts with https:// or http://.");
        }

        if (uri.UserInfo.Length > 0)
        {
            throw new BadInputException($"--webhook holds a login. Take it out, and put a bearer token in {TokenVariable} instead.");
        }

        return token?.Trim().All(c => c is > ' ' and <= '~') == false
            ? throw new BadInputException($"{TokenVariable} must be the token alone, in ASCII and without spaces.")
            : new WebhookSettings(uri, token?.Trim());
    }
}
