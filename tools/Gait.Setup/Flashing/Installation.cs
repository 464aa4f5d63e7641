using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Setup.Flashing;

/// <summary>All that ties a board to one home. <paramref name="Settings"/> may hold the broker's password.</summary>
internal sealed record Installation(string Name, WifiNetwork Wifi, BoardStoredFile[] Certificates, byte[] Settings)
{
    /// <summary>Checks the home first, so that nobody types a password for a file that is then refused.</summary>
    public static Installation Of(Home home, BoardProfile board, Func<WifiNetwork> askWifi, Func<Broker, string?> askBrokerPassword)
    {
        PinPlan.Require(board, home);
        Broker broker = home.Broker ?? throw new BadInputException(
            $"The file of home {home.Name} has no broker. Add \"broker\": {{ \"url\": \"mqtts://HOST\", \"ca\": \"ca.pem\" }}.");
        if (broker.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || broker.Host.StartsWith("127.", StringComparison.Ordinal))
        {
            throw new BadInputException(
                $"broker.url names {broker.Host}, which to a board is the board. Give the broker's network address.");
        }

        BoardStoredFile[] certificates = BrokerCertificates.For(broker);
        BoardMemory.Require(board, home, certificates);
        return new Installation(home.Name, askWifi(), certificates, DeviceSettings.Encode(home, askBrokerPassword(broker)));
    }
}
