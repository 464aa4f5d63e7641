using System.Text;

namespace Gait.Setup.Flashing.Boards;

/// <summary>Writes board.txt, from which the firmware learns its pins and its limits.</summary>
internal static class BoardText
{
    public const string FileName = "board.txt";

    /// <summary>The application makes this file once it has read board.txt and its settings.</summary>
    public const string StartMark = "gg-started";

    public static byte[] Encode(BoardProfile board)
    {
        (string Key, int Value)[] lines =
        [
            ("version", 1),
            ("rx", board.Pins.Rx),
            ("tx", board.Pins.Tx),
            ("led", board.Pins.Led),
            ("heartbeat", board.Pins.Heartbeat),
            ("quotaBytes", board.JournalKiB * 1024),
            ("maxSensors", board.SensorLimit),
        ];
        return Encoding.ASCII.GetBytes(
            string.Concat(lines.Select(line => $"{line.Key}={line.Value}\n")) + $"freePins={string.Join(' ', board.FreePins)}\n");
    }
}
