using Gait.Gateway.Mqtt;
using Gait.Model.Homes;
using Gait.Testing;
using MQTTnet;

namespace Gait.Gateway.Tests.Mqtt;

internal static class TestClients
{
    public static Broker For(this Mosquitto mosquitto, string user) =>
        new(Mosquitto.Host, mosquitto.Port, mosquitto.Tls) { User = user, CaFile = mosquitto.Authority.CaFile };

    public static BrokerConnection As(this Mosquitto mosquitto, string user) => new(mosquitto.For(user), Mosquitto.PasswordOf(user));

    public static async Task<IMqttClient> OpenAsync(this BrokerConnection connection, string? clientId = null)
    {
        IMqttClient client = BrokerConnection.NewClient();
        await connection.ConnectAsync(client, connection.Options(clientId ?? Guid.NewGuid().ToString("N")).Build(), default);
        return client;
    }

    public static async Task<BrokerFailure?> TryAsync(this BrokerConnection connection)
    {
        using IMqttClient client = BrokerConnection.NewClient();
        return await connection.TryConnectAsync(client, connection.Options(Account.GatewayIdOf("h001")).Build(), default);
    }
}
