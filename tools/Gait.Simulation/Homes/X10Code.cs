using System.Globalization;
using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>The two bytes that an X10 frame carries. It shares nothing with the firmware's decoder, so each checks the other.</summary>
internal readonly record struct X10Code(byte Address, byte Command, bool Security)
{
    private const string SecurityPrefix = "SEC-";

    // The top four bits for houses A to P.
    private static ReadOnlySpan<byte> Houses => [6, 7, 4, 5, 8, 9, 10, 11, 14, 15, 12, 13, 0, 1, 2, 3];

    public static bool IsSecurity(string address) => address.StartsWith(SecurityPrefix, StringComparison.Ordinal);

    /// <summary>ON or OFF for an address such as "B9", or for a later unit of its house; 16 wraps to 1.</summary>
    public static X10Code Standard(string address, bool on, int unitsLater = 0)
    {
        int unit = (int.Parse(address.AsSpan(1), CultureInfo.InvariantCulture) - 1 + unitsLater) % 16;
        int first = (Houses[address[0] - 'A'] << 4) | (unit >= 8 ? 0x04 : 0);
        int second = ((unit & 4) != 0 ? 0x40 : 0) | ((unit & 2) != 0 ? 0x08 : 0) | ((unit & 1) != 0 ? 0x10 : 0);
        return new X10Code((byte)first, (byte)(second | (on ? 0 : 0x20)), Security: false);
    }

    /// <summary>What a sensor with either kind of address sends for motion or opening (active), and for their end.</summary>
    public static X10Code Of(string address, SensorKind kind, bool active, bool lowBattery = false)
    {
        if (!IsSecurity(address))
        {
            return Standard(address, active);
        }

        byte id = byte.Parse(address.AsSpan(SecurityPrefix.Length), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        int state = (kind == SensorKind.Motion ? 0x0C : 0x04) | (active ? 0 : 0x80) | (lowBattery ? 0x01 : 0);
        return new X10Code(id, (byte)state, Security: true);
    }

    /// <summary>The bytes that a receiver sends for one clean copy. An MR26A sends none for a security sensor.</summary>
    public byte[] Frame(ReceiverModel receiver) => receiver switch
    {
        ReceiverModel.Mr26a => Security ? [] : [0xD5, 0xAA, Address, Command, 0xAD],
        _ => [Address, (byte)(Address ^ (Security ? 0x0F : 0xFF)), Command, (byte)~Command],
    };
}
