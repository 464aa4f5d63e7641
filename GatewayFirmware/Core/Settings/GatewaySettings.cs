using GatewayFirmware.Gait;
using GatewayFirmware.Radio;

namespace GatewayFirmware.Settings;

/// <summary>Checked device settings. <see cref="SettingsParser"/> makes them; docs/storage.md has the format.</summary>
internal sealed class GatewaySettings(byte[] text)
{
    public const int MaxBytes = 4096;
    public const int MaxSensors = 100;

    /// <summary>A wired sensor takes the heap of this many others.</summary>
    public const int WiredLoad = 3;

    /// <summary>The settings as stored. Sensor ids stay in here, as UTF-8, because messages need them as bytes.</summary>
    public readonly byte[] Text = text;

    public readonly AddressBook Addresses = new();

    public SensorSettings[] Sensors = new SensorSettings[0];

    /// <summary>Identifies the settings; the password is not part of it.</summary>
    public int Checksum;

    public string Home = "";
    public string Host = "";
    public int Port = 8883;
    public bool Tls = true;
    public string? User;
    public string? Password;

    /// <summary>Where the password's whole line stands in <see cref="Text"/>, so that new settings can inherit it.</summary>
    public int PasswordLineStart;

    public int PasswordLineEnd;

    /// <summary>The receiver is an MR26A at 9600 baud, and not a W800RF32 at 4800.</summary>
    public bool IsMr26a;

    public bool HasReceiver = true;
    public int WiredCount;
    public bool IsLineWired;

    /// <summary>The line's sensors by index, or null for a home without a line.</summary>
    public int[]? Line;

    public int[]? PositionsMm;
    public int RhoMilli = SpeedEstimator.UsualRhoMilli;

    /// <summary>The gaps in ms and then c in mm/s; null on an uncalibrated line.</summary>
    public int[]? ForwardModel;

    public int[]? ReturnModel;

    /// <summary>Identifies the line's sensors, positions and model. Learned spacing is kept only while it stays the same.</summary>
    public int LineChecksum;

    /// <summary>From and until which minute of the UTC day the LED is dark; equal for all day, null for never.</summary>
    public int[]? LedOffMinutes;

    public bool HomeAssistant;

    /// <summary>The first NTP server to ask when the public ones do not answer, or null.</summary>
    public string? TimeServer;

    /// <summary>What counts against a board's limit on sensors.</summary>
    public int Load => Sensors.Length + ((WiredLoad - 1) * WiredCount);

    public int BaudRate => IsMr26a ? 9600 : 4800;

    /// <summary>
    /// Whether a password that was given for the other settings' broker may go to this one. Another port is another broker,
    /// unless TLS is switched on or off with it, since a broker has a port for each.
    /// </summary>
    public bool HasBrokerOf(GatewaySettings other) => Host == other.Host && (Port == other.Port || Tls != other.Tls);
}
