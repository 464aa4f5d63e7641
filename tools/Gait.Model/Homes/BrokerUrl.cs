using System.Globalization;
using Gait.Model.Text;

namespace Gait.Model.Homes;

/// <summary>A broker's address as people write it: mqtts://host:port. Without a scheme it means TLS.</summary>
internal static class BrokerUrl
{
    public const int TlsPort = 8883;
    public const int PlainPort = 1883;

    private const string Cure = "Write it as mqtts://broker.example.org:8883, or mqtt://host:1883 for no TLS.";

    public static Broker Parse(string url)
    {
        string text = url.Trim();
        string full = text.Contains("://", StringComparison.Ordinal) ? text : $"mqtts://{text}";

        // Checked first, so that no later message repeats a password.
        int userStart = full.IndexOf("://", StringComparison.Ordinal) + 3;
        if (full.LastIndexOf('@') is var userEnd && userEnd > userStart && full[userStart..userEnd].Contains(':'))
        {
            throw new BadInputException("the broker's URL holds a password. Take it out, and set GAIT_BROKER_PASSWORD instead.");
        }

        if (!Uri.TryCreate(full, UriKind.Absolute, out Uri? uri)
            || uri.HostNameType is UriHostNameType.Unknown or UriHostNameType.Basic
            || uri.Scheme is not ("mqtt" or "mqtts") || uri.Port == 0 || uri.PathAndQuery is not ("" or "/") || uri.Fragment != "")
        {
            throw new BadInputException($"{Excerpt.Of(text)} is not a broker's URL. {Cure}");
        }

        bool tls = uri.Scheme == "mqtts";
        return new Broker(uri.IdnHost, uri.Port > 0 ? uri.Port : tls ? TlsPort : PlainPort, tls)
        {
            User = uri.UserInfo == "" ? null : Uri.UnescapeDataString(uri.UserInfo),
        };
    }

    public static string Format(Broker broker)
    {
        string host = broker.Host.Contains(':') ? $"[{broker.Host}]" : broker.Host;
        return string.Create(CultureInfo.InvariantCulture, $"{(broker.Tls ? "mqtts" : "mqtt")}://{host}:{broker.Port}");
    }
}
