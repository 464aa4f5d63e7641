using System.Text;
using Gait.Model;

namespace Gait.Setup.Flashing;

/// <summary>A network that the board can store. Not a record, whose ToString would show the password.</summary>
internal sealed class WifiNetwork
{
    // The board's fields hold 32 and 64 bytes, with a closing NUL.
    private const int MostSsidBytes = 31;
    private const int MostPasswordBytes = 63;
    private const int FewestPasswordBytes = 8;

    /// <param name="ssid">The network's name.</param>
    /// <param name="password">Empty for an open network.</param>
    public WifiNetwork(string ssid, string password)
    {
        if (Encoding.UTF8.GetByteCount(ssid) is 0 or > MostSsidBytes)
        {
            throw new BadInputException($"The Wi-Fi name '{ssid}' must have 1 to {MostSsidBytes} bytes for the board to store it.");
        }

        if (Encoding.UTF8.GetByteCount(password) is (> 0 and < FewestPasswordBytes) or > MostPasswordBytes)
        {
            throw new BadInputException($"A Wi-Fi password has {FewestPasswordBytes} to {MostPasswordBytes} characters. Check it.");
        }

        if (password.Any(char.IsControl))
        {
            throw new BadInputException("The Wi-Fi password holds a line end or another control character. Check it.");
        }

        Ssid = ssid;
        Password = password;
    }

    public string Ssid { get; }

    public string Password { get; }
}
