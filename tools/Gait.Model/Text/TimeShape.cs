using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Gait.Model.Text;

/// <summary>Tells what looks like a time, before the file's zone and the order of its dates are known.</summary>
internal static partial class TimeShape
{
    public const string Month = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)";

    private const string Day = "[0-9]{1,2}(?:st|nd|rd|th)?";
    private const string Date =
        @"(?:[0-9]{4}[-/.年][0-9]{1,2}[-/.月][0-9]{1,2}日?|[0-9]{1,2}[-/.][0-9]{1,2}[-/.](?:[0-9]{4}|[0-9]{2})|(?:19|20)[0-9]{6}"
        + @"|(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}[,. ]+)?"
        + $"(?:{Day}[-/. ]*{Month}[a-z]{{0,6}}|{Month}[a-z]{{0,6}}[-. ]+{Day}(?![0-9]))[-/,. ]*(?:[0-9]{{4}}|[0-9]{{2}})"
        + $"|[0-9]{{4}}[-/ ]{Month}[a-z]{{0,6}}[-/ ]{Day})";

    // Only seconds have a fraction: 15:30.1 is all that Excel saves of a time. In "08:15:30,12,ON" the comma ends the column.
    private const string Clock = "[0-9]{1,2}:[0-9]{1,2}(?::[0-9]{1,2}(?:[.][0-9]+|,[0-9]+(?![,0-9a-y])|:[0-9]{3})?)?";
    private const string Compact = "(?:19|20)[0-9]{6}[t _][0-9]{6}(?:[.][0-9]+)?";
    private const string Suffix =
        @"(?:[ \u00A0\u202F]?(?<half>[ap])\.?m\.?)?(?<utc>z| ?utc| ?gmt)?"
        + "(?: ?(?<sign>[-+\u2212])(?<hours>1[0-4]|0?[0-9])(?::?(?<minutes>[0-5][0-9]))?)?";

    private const RegexOptions Plain = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>How many characters the date and time at the start of <paramref name="text"/> take; 0 if there is none.</summary>
    public static int LengthAt(ReadOnlySpan<char> text)
    {
        const int Shortest = 10;
        if (text.Length >= Shortest)
        {
            foreach (ValueMatch moment in Moment().EnumerateMatches(text))
            {
                return moment.Length;
            }
        }

        return 0;
    }

    public static bool IsWritten(string cell) => cell.Length > 0 && LengthAt(cell) == cell.Length;

    public static bool IsMoment(string cell) => IsWritten(cell) || TryEpoch(cell, out _);

    /// <summary>A zone as it may follow a time, such as "UTC" or "-05:00".</summary>
    public static bool IsZone(string cell) =>
        AfterClock().Match(cell).Groups is var parts && (parts["utc"].Success || parts["sign"].Success);

    /// <summary>Whether the text is a written date and time that gives no zone.</summary>
    public static bool LacksZone(string text) =>
        Moment().Match(text) is { Success: true, Groups: var parts } && !parts["utc"].Success && !parts["sign"].Success;

    /// <summary>A date with no time of day.</summary>
    public static bool IsDate(ReadOnlySpan<char> cell) => DateAlone().IsMatch(cell);

    /// <summary>A time of day with no date.</summary>
    public static bool IsClock(string cell) => cell.IndexOf(':') is 1 or 2 && char.IsAsciiDigit(cell[0]);

    /// <summary>Reads seconds, milliseconds, microseconds or nanoseconds since 1970, which their size tells apart from 2001 to 2191.</summary>
    public static bool TryEpoch(string cell, out long utcMs)
    {
        utcMs = 0;
        if (cell.Length < 10
            || !decimal.TryParse(cell.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal number))
        {
            return false;
        }

        for (decimal perSecond = 1; perSecond <= 1e9m; perSecond *= 1000)
        {
            if (number / perSecond is >= 1e9m and < 7e9m and decimal seconds)
            {
                // Finer digits are cut off, as in a written time, but not so closely that a float's last digit counts.
                utcMs = (long)((seconds * 1000) + 0.0005m);
                return true;
            }
        }

        return false;
    }

    /// <summary>A spreadsheet's days since 1900, from 2000 to 2099, as a cell without a format is saved; or null.</summary>
    public static LocalDateTime? Serial(string cell) =>
        cell is [_, _, _, _, _] or [_, _, _, _, _, '.' or ',', ..]
        && Numbers.TryParse(cell, out double days) && days is >= 36_526 and < 73_051
            ? new LocalDateTime(1899, 12, 30, 0, 0).PlusMilliseconds((long)Math.Round(days * NodaConstants.MillisecondsPerDay))
            : null;

    /// <summary>A number with under eight decimals may have been rounded, so it must come out at a whole minute.</summary>
    public static bool IsSerialTime(string cell) =>
        cell.Length > 5 && Serial(cell) is { } time && (cell.Length >= 14 || time is { Second: 0, Millisecond: 0 });

    /// <summary>What may follow the digits of a time of day: AM or PM, and a zone.</summary>
    [GeneratedRegex($"^{Suffix}$", Plain)]
    public static partial Regex AfterClock();

    [GeneratedRegex($"^(?:{Date}(?:[t_]|[\\s,;\"]+(?:at )?){Clock}|{Compact}){Suffix}(?=$|[\\s,;\"#])", Plain)]
    private static partial Regex Moment();

    [GeneratedRegex($"^{Date}$", Plain)]
    private static partial Regex DateAlone();
}
