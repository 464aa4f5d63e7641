namespace GatewayFirmware.Radio;

/// <summary>An X10 address as a number: 0 to 255 for A1 to P16, then the 256 security ids.</summary>
internal static class Address
{
    /// <summary>Where a standard sensor lands when its batteries are changed.</summary>
    public const int A1 = 0;

    public const int FirstSecurity = 256;
    public const int Count = 512;

    /// <summary>A wired sensor has its GPIO for an address, counted from here.</summary>
    public const int FirstPin = Count;

    public const int None = -1;

    private const string SecurityPrefix = "SEC-";
    private const string HexDigits = "0123456789ABCDEF";

    public static string Format(int address) => address >= FirstPin ? "GPIO" + (address - FirstPin).ToString()
        : address >= FirstSecurity ? SecurityPrefix + new string(new[] { HexDigits[(address >> 4) & 15], HexDigits[address & 15] })
        : new string((char)('A' + (address >> 4)), 1) + ((address & 15) + 1).ToString();

    /// <summary>Reads "B9" or "SEC-D9", in capitals. Anything else is <see cref="None"/>.</summary>
    public static int Parse(string text)
    {
        if (text.Length == 6 && text.Substring(0, 4) == SecurityPrefix)
        {
            int high = HexDigits.IndexOf(text[4]);
            int low = HexDigits.IndexOf(text[5]);
            return high < 0 || low < 0 ? None : FirstSecurity + (high * 16) + low;
        }

        if (text.Length < 2 || text.Length > 3 || text[0] < 'A' || text[0] > 'P')
        {
            return None;
        }

        int unit = 0;
        for (int i = 1; i < text.Length; i++)
        {
            if (text[i] < '0' || text[i] > '9')
            {
                return None;
            }

            unit = (unit * 10) + text[i] - '0';
        }

        return unit < 1 || unit > 16 ? None : ((text[0] - 'A') * 16) + unit - 1;
    }
}
