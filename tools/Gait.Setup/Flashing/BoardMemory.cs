using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Flashing.Boards;
using Gait.Setup.Flashing.Nanoff;
using GatewayFirmware.Settings;

namespace Gait.Setup.Flashing;

/// <summary>What a board's heap has room for. docs/device.md has the measurements.</summary>
internal static class BoardMemory
{
    /// <summary>Without the password. New settings from afar are read while the old ones are in force.</summary>
    private const int SmallestHeapSettingsBytes = 1000;

    /// <summary>The authority, the client's certificate and its key are all in the heap during a handshake.</summary>
    private const int SmallestHeapCertificateBytes = 8 * 1024;

    public static void Require(BoardProfile board, Home home, BoardStoredFile[] certificates)
    {
        string sensors = home.HasPins ? $"sensors, with each wired one counted as {GatewaySettings.WiredLoad}" : "sensors";
        Require(board, home, DeviceSettings.Of(home).Load, sensors, board.SensorLimit, "list fewer sensors");
        if (board.HasSmallestHeap)
        {
            int pemBytes = certificates.Sum(file => file.Content?.Length ?? 0);
            Require(board, home, DeviceSettings.Encode(home).Length, "bytes of settings", SmallestHeapSettingsBytes, "shorten the sensors' ids");
            Require(board, home, pemBytes, "bytes of certificates and key", SmallestHeapCertificateBytes, "keep fewer, or use ECDSA");
        }
    }

    private static void Require(BoardProfile board, Home home, int count, string what, int limit, string cure)
    {
        if (count > limit)
        {
            throw new BadInputException(
                $"Home {home.Name} has {count} {what}, and an {board.Name} has memory for {limit}. "
                + $"Use a board with PSRAM, such as the {BoardProfiles.BuiltIn[0].Name}, or {cure}.");
        }
    }
}
