using System.Net.NetworkInformation;

namespace GatewayFirmware.Esp32;

/// <summary>
/// `gait flash` stores the network with AutoConnect, so the firmware joins it at boot and again after every disconnection.
/// WifiNetworkHelper would add nothing to that but its waits.
/// </summary>
internal static class Wifi
{
    private const string NoAddress = "0.0.0.0";

    public static bool HasAddress => Station is NetworkInterface station && station.IPv4Address != NoAddress;

    /// <summary>The router's address, or null while it is not known.</summary>
    public static string? Router => Station?.IPv4GatewayAddress is string address && address != NoAddress ? address : null;

    private static NetworkInterface? Station
    {
        get
        {
            foreach (NetworkInterface candidate in NetworkInterface.GetAllNetworkInterfaces())
            {
                if (candidate.NetworkInterfaceType == NetworkInterfaceType.Wireless80211)
                {
                    return candidate;
                }
            }

            return null;
        }
    }
}
