using System.Net;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Gateway.Mqtt;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Server.Collecting;

/// <summary>Where the collector's own broker listens, and whom it lets in.</summary>
/// <param name="Address">Where to listen, with the broker's own certificate, and the owner's only user name if there is one.</param>
/// <param name="Password">The owner's own choice, which works beside the made-up password. Neither works from another computer.</param>
internal sealed record EmbeddedSettings(Broker Address, string? Password)
{
    private const string PortName = "embedded_port";

    /// <summary>This account's embedded broker that collects into the database, if it is running on loopback without TLS.</summary>
    public static Broker? RunningFor(Session session) =>
        ServiceState.Get(session, PortName) is { } port && DefaultAddress(tls: false) with { Port = (int)port } is var broker
        && OwnBroker.Find(broker) is not null
            ? broker
            : null;

    /// <summary>Notes where the broker listens, for <see cref="RunningFor"/>.</summary>
    public static void NotePort(string db, Broker listening)
    {
        try
        {
            using var database = Database.Open(db);
            ServiceState.Set(database.Session, PortName, listening.Tls ? 0 : listening.Port);
        }
        catch (JobFailedException)
        {
            // A service on a full disk must still start, to tell of it. `gait erase` then asks for --broker.
        }
    }

    public static Broker DefaultAddress(bool tls) => new("127.0.0.1", tls ? BrokerUrl.TlsPort : BrokerUrl.PlainPort, tls);

    /// <summary>Refuses settings that would be unsafe or would not do what they seem to.</summary>
    public IPEndPoint CheckedEndPoint(string db)
    {
        IPAddress? address = IPAddress.Loopback;
        if (Address.Host != "localhost" && !IPAddress.TryParse(Address.Host, out address))
        {
            throw new BadInputException(
                "With --embedded-broker, --broker is where to listen: an IP address, as in mqtt://127.0.0.1:1883.");
        }

        string? fault = this switch
        {
            _ when !IPAddress.IsLoopback(address) && !(Address.Tls && HasHomeLogins(db)) =>
                $"On {address} other computers reach the embedded broker, so it needs TLS and a login for each home. Give --certificate, "
                + $"--key and --broker mqtts://{new IPEndPoint(address, BrokerUrl.TlsPort)}, and make each login with `gait home login`. "
                + "Or let `gait broker init` set up Mosquitto.",
            { Password: null, Address.User: not null } => $"--user needs its password in {BrokerConnection.PasswordVariable}.",
            { Address: { Tls: true, CertificateFile: null } } =>
                "For TLS the embedded broker needs its --certificate and --key. Write mqtt:// for no TLS.",
            { Address.CaFile: not null } => "The embedded broker checks passwords, not client certificates. Leave out --ca.",
            _ => null,
        };
        return fault is null ? new IPEndPoint(address, Address.Port) : throw new BadInputException(fault);
    }

    public EmbeddedAccess Access(string db) => new()
    {
        IsOwner = (user, given) => Password is not null && Secrets.AreSame(given, Password) && user == (Address.User ?? user),
        IsHome = (home, given) =>
        {
            using var database = Database.Open(db);
            return HomeLogins.IsRight(database.Session, home, given);
        },
    };

    private static bool HasHomeLogins(string db)
    {
        try
        {
            using var database = Database.Open(db);
            return HomeLogins.Any(database.Session);
        }
        catch (BadInputException) when (!PostgresUrl.Matches(db) && !File.Exists(db))
        {
            return false;
        }
    }
}
