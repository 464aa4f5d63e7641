using System.Text;
using GatewayFirmware;

namespace Gait.Model.Homes;

/// <summary>
/// The ids by which the firmware knows a home's sensors. A sensor that only logs know may have a longer id than a gateway holds, as
/// Home Assistant's are, and then goes by a short one that is made from it.
/// </summary>
internal static class GatewayIds
{
    private const int KeptLetters = 4;

    /// <summary>In the order of the home's sensors.</summary>
    public static string[] Of(Home home) => Of(home.Sensors, home.Line?.Sensors ?? []);

    /// <summary>The line's ids stay where they fit, because its checksum rests on them and must not change when a room is added.</summary>
    public static string[] Of(IReadOnlyList<Sensor> sensors, IReadOnlyList<string> line)
    {
        string[] ids = [.. sensors.Select(sensor => Encoding.UTF8.GetByteCount(sensor.Id) > HomeLimits.IdBytes ? Short(sensor) : sensor.Id)];
        return ids.Sum(Encoding.UTF8.GetByteCount) <= HomeLimits.AllIdBytes
            ? ids
            : [.. sensors.Select((sensor, index) => line.Contains(sensor.Id) ? ids[index] : Short(sensor))];
    }

    private static string Short(Sensor sensor)
    {
        byte[] id = Encoding.UTF8.GetBytes(sensor.Id);
        string ending = string.Concat(sensor.Id.Where(char.IsAsciiLetterOrDigit).TakeLast(KeptLetters));
        string made = $"{ending}~{Bytes.Hex(Crc32.Extend(0, id, 0, id.Length))}";
        return sensor.Source is null && made.Length < id.Length ? made : sensor.Id;
    }
}
