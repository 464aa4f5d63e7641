namespace Gait.Model.Text;

/// <summary>A date and time as it was written, before a zone is applied.</summary>
/// <param name="WallMs">Milliseconds since 1970 on the writer's clock.</param>
/// <param name="OffsetMs">That clock's lead over UTC, where the text gave it.</param>
/// <param name="Length">The characters that it took up.</param>
internal readonly record struct WrittenTime(long WallMs, int? OffsetMs, int Length)
{
    private const int FirstYear = 1970;
    private const int LastYear = 2199;

    /// <summary>
    /// Reads the year-first date and time that <paramref name="text"/> starts with. Logs have millions, hence by hand.
    /// </summary>
    public static bool TryScan(ReadOnlySpan<char> text, out WrittenTime time)
    {
        time = default;
        int at = 0;
        if (!Digits(text, ref at, 4, 4, out int year) || !Skip(text, ref at, "-/.")
            || !Digits(text, ref at, 1, 2, out int month) || !Skip(text, ref at, "-/.")
            || !Digits(text, ref at, 1, 2, out int day) || !Skip(text, ref at, "Tt \t,;\"\u00A0"))
        {
            return false;
        }

        while (Skip(text, ref at, " \t,;\"\u00A0"))
        {
        }

        if (year is < FirstYear or > LastYear || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || !TimeOfDay(text, ref at, out int dayMs))
        {
            return false;
        }

        int? offsetMs = Offset(text, ref at);
        if (at < text.Length && !char.IsWhiteSpace(text[at]) && text[at] is not (',' or ';' or '"' or '#'))
        {
            return false;
        }

        long dateMs = (new DateTime(year, month, day).Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerMillisecond;
        time = new WrittenTime(dateMs + dayMs, offsetMs, at);
        return true;
    }

    private static bool TimeOfDay(ReadOnlySpan<char> text, ref int at, out int dayMs)
    {
        dayMs = 0;
        if (!Digits(text, ref at, 1, 2, out int hour) || !Skip(text, ref at, ":") || !Digits(text, ref at, 2, 2, out int minute))
        {
            return false;
        }

        // Only seconds have a fraction. 15:30.1 is minutes and seconds, which is all that Excel saves of a time with milliseconds.
        (int second, int ms) = (0, 0);
        if (Skip(text, ref at, ":"))
        {
            if (!Digits(text, ref at, 2, 2, out second))
            {
                return false;
            }

            ms = Fraction(text, ref at);
        }

        if (hour is >= 1 and <= 12)
        {
            hour = Word(text, ref at, "PM") || Word(text, ref at, "p.m.") ? (hour % 12) + 12
                : Word(text, ref at, "AM") || Word(text, ref at, "a.m.") ? hour % 12
                : hour;
        }

        dayMs = (((((hour * 60) + minute) * 60) + second) * 1000) + ms;
        return hour < 24 && minute < 60 && second < 60;
    }

    private static int Fraction(ReadOnlySpan<char> text, ref int at)
    {
        bool afterColon = text[at..] is [':', >= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', ..];
        if (!afterColon && text[at..] is not ['.' or ',', ..])
        {
            return 0;
        }

        int end = at + 1;
        int ms = 0;
        for (int weight = 100; end < text.Length && char.IsAsciiDigit(text[end]); end++, weight /= 10)
        {
            ms += (text[end] - '0') * weight;
        }

        // In "08:15:30,12,ON" and "08:15:30,1a,ON" the comma ends the column.
        bool nextColumn = text[at] == ',' && end < text.Length
            && (text[end] == ',' || (char.IsLetter(text[end]) && text[end] != 'Z'));
        if (end == at + 1 || nextColumn)
        {
            return 0;
        }

        at = end;
        return ms;
    }

    private static int? Offset(ReadOnlySpan<char> text, ref int at)
    {
        if (Skip(text, ref at, "Zz"))
        {
            return 0;
        }

        int? named = Word(text, ref at, "UTC") || Word(text, ref at, "GMT") ? 0 : null;
        int end = at;
        Skip(text, ref end, " ");
        int sign = Skip(text, ref end, "+") ? 1 : Skip(text, ref end, "-\u2212") ? -1 : 0;
        if (sign == 0 || !Digits(text, ref end, 1, 2, out int hours))
        {
            return named;
        }

        Skip(text, ref end, ":");
        Digits(text, ref end, 2, 2, out int minutes);
        if (hours > 14 || minutes > 59)
        {
            return named;
        }

        at = end;
        return sign * ((hours * 60) + minutes) * 60_000;
    }

    private static bool Word(ReadOnlySpan<char> text, ref int at, string word)
    {
        int start = at;
        Skip(text, ref start, " \u00A0\u202F");
        int end = start + word.Length;
        if (!text[start..].StartsWith(word, StringComparison.OrdinalIgnoreCase)
            || (end < text.Length && (char.IsLetterOrDigit(text[end]) || text[end] == '_')))
        {
            return false;
        }

        at = end;
        return true;
    }

    private static bool Skip(ReadOnlySpan<char> text, ref int at, string anyOf)
    {
        bool found = at < text.Length && anyOf.Contains(text[at]);
        at += found ? 1 : 0;
        return found;
    }

    private static bool Digits(ReadOnlySpan<char> text, ref int at, int fewest, int most, out int value)
    {
        int start = at;
        for (value = 0; at < text.Length && at - start < most && char.IsAsciiDigit(text[at]); at++)
        {
            value = (value * 10) + (text[at] - '0');
        }

        return at - start >= fewest;
    }
}
