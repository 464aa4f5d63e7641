using System.Net;
using System.Security.Cryptography;
using System.Text;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Server.Collecting;

/// <summary>Where the collector's own broker listens, and whom it lets in.</summary>
/// <param name="Address">The address to listen on, with the broker's own certificate, and the only user name if there is one.</param>
/// <param name="Password">What every client must give; null lets in anyone on this computer.</param>
internal sealed record EmbeddedSettings(Broker Address, string? Password)
{
    public static Broker DefaultAddress(bool hasPassword, bool tls) =>
        new(hasPassword ? "0.0.0.0" : "127.0.0.1", tls ? BrokerUrl.TlsPort : BrokerUrl.PlainPort, tls);

    /// <summary>Refuses settings that would be unsafe or would not do what they seem to.</summary>
    public IPEndPoint CheckedEndPoint()
    {
        IPAddress? address = IPAddress.Loopback;
        if (Address.Host != "localhost" && !IPAddress.TryParse(Address.Host, out address))
        {
            throw new BadInputException(
                "With --embedded-broker, --broker is where to listen: an IP address, as in mqtt://127.0.0.1:1883.");
        }

        if (Password is null && (!IPAddress.IsLoopback(address) || Address.User is not null))
        {
            throw new BadInputException(
                $"Without credentials the embedded broker is for this computer alone. Set {BrokerConnection.PasswordVariable} to the "
                + "password that gateways must give, or listen on 127.0.0.1 with no user name.");
        }

        if (Address.Tls && Address.CertificateFile is null)
        {
            throw new BadInputException("For TLS the embedded broker needs its --certificate and --key. Write mqtt:// for no TLS.");
        }

        if (Address.CaFile is not null)
        {
            throw new BadInputException("The embedded broker checks passwords, not client certificates. Leave out --ca.");
        }

        return new IPEndPoint(address, Address.Port);
    }

    public bool MayLogIn(string user, string password) =>
        CryptographicOperations.FixedTimeEquals(Digest(password), Digest(Password ?? password)) && user == (Address.User ?? user);

    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));
}
