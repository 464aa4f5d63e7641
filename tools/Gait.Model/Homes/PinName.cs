using System.Globalization;
using GatewayFirmware.Ports;

namespace Gait.Model.Homes;

/// <summary>A pin as messages and captures write it: "GPIO4".</summary>
internal static class PinName
{
    private const string Prefix = "GPIO";

    public static string Of(int pin) => Prefix + pin.ToString(CultureInfo.InvariantCulture);

    public static int? Parse(ReadOnlySpan<char> text) => text.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
        && int.TryParse(text[Prefix.Length..], NumberStyles.None, CultureInfo.InvariantCulture, out int pin) && pin <= Edge.MaxPin
            ? pin
            : null;
}
