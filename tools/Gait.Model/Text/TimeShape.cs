using System.Globalization;

namespace Gait.Model.Text;

/// <summary>Tells what looks like a time, before the file's zone and the order of its dates are known.</summary>
internal static class TimeShape
{
    /// <summary>How many characters the date and time at the start of <paramref name="text"/> take; 0 if there is none.</summary>
    public static int LengthAt(ReadOnlySpan<char> text)
    {
        if (WrittenTime.TryScan(text, out WrittenTime time))
        {
            return time.Length;
        }

        return (text.Contains(':') || text is [_, _, _, _, _, _, _, _, 'T', ..])
            && DateSpelling.AnyYearFirst(text.ToString()) is { } respelt && WrittenTime.TryScan(respelt, out time)
            ? time.Length + text.Length - respelt.Length
            : 0;
    }

    public static bool IsWritten(string cell) => cell.Length > 0 && LengthAt(cell) == cell.Length;

    public static bool IsMoment(string cell) => IsWritten(cell) || TryEpoch(cell, out _);

    /// <summary>A date with no time of day.</summary>
    public static bool IsDate(string cell) => cell.Length is >= 6 and <= 32 && IsWritten($"{cell} 00:00:00");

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
}
