using System.Buffers;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace Gait.Model.Text;

/// <summary>A date and time as it was written, before a zone is applied.</summary>
/// <param name="WallMs">Milliseconds since 1970 on the writer's clock.</param>
/// <param name="OffsetMs">That clock's lead over UTC, where the text gave it.</param>
internal readonly record struct WrittenTime(long WallMs, int? OffsetMs)
{
    /// <summary>Null for a year that no file can mean.</summary>
    public static WrittenTime? Of(LocalDateTime time, int? offsetMs = null) =>
        time.Year is >= 1970 and <= 2199 ? new WrittenTime(time.InUtc().ToInstant().ToUnixTimeMilliseconds(), offsetMs) : null;
}

/// <summary>
/// Reads one file's times in any usual spelling. A log has millions, so the date and the zone are parsed only when they change.
/// </summary>
/// <param name="source">The file, for messages.</param>
/// <param name="allTimes">Reads every time in the file afresh.</param>
/// <param name="options">The user's pattern, or order of dates.</param>
internal sealed class TimeSpelling(string source, Func<IEnumerable<string>> allTimes, ReadingOptions options)
{
    private static readonly SearchValues<char> ClockCharacters = SearchValues.Create("0123456789:.,");
    private static readonly LocalTimePattern[] Clocks =
        Array.ConvertAll(["H:m:s;FFFFFFFFF", "H:m", "H:m:s:fff", "HHmmss;FFFFFFFFF"], LocalTimePattern.CreateWithInvariantCulture);

    private readonly Func<string, WrittenTime?>? _format = options.TimeFormat is { } pattern ? ByPattern(pattern) : null;
    private readonly DateSpelling _dates = new(source, () => allTimes().Select(time => DateIn(time[..ClockAt(time)])), options.DateOrder);
    private (string Text, LocalDate? Value) _date = ("", null);
    private (string Text, bool IsValid, bool? IsPm, int? OffsetMs) _suffix = ("", true, null, null);

    public string? Doubt => _dates.Doubt;

    /// <summary>A reader for the user's NodaTime pattern.</summary>
    public static Func<string, WrittenTime?> ByPattern(string pattern)
    {
        try
        {
            // NodaTime fills in what a pattern lacks, which would put every row on one day.
            if (pattern.AsSpan().ContainsAny("yu") && pattern.Contains('M') && pattern.Contains('d') && pattern.Contains('m')
                && (pattern.Contains('H') || (pattern.Contains('h') && pattern.Contains('t'))))
            {
                var zoned = OffsetDateTimePattern.CreateWithInvariantCulture(pattern).WithTwoDigitYearMax(68);
                bool hasOffset = pattern.Contains("o<", StringComparison.Ordinal);
                return text => zoned.Parse(text) is { Success: true, Value: var time }
                    ? WrittenTime.Of(time.LocalDateTime, hasOffset ? time.Offset.Milliseconds : null)
                    : null;
            }
        }
        catch (InvalidPatternException e)
        {
            throw new BadInputException($"--time-format {Excerpt.Of(pattern)} is no pattern: {e.Message}", e);
        }

        throw new BadInputException(
            $"--time-format {Excerpt.Of(pattern)} needs a year, month, day, hour and minute, as \"dd.MM.yyyy HH:mm:ss.fff\" has.");
    }

    /// <summary>Null for a text that is not a whole date and time.</summary>
    public WrittenTime? Parse(string text)
    {
        if (_format is not null)
        {
            return _format(text);
        }

        int clockAt = ClockAt(text);
        if (clockAt == 0)
        {
            return TimeShape.TryEpoch(text, out long utcMs) ? new WrittenTime(utcMs, 0)
                : TimeShape.IsSerialTime(text) ? WrittenTime.Of(TimeShape.Serial(text)!.Value)
                : null;
        }

        int suffixAt = text.AsSpan(clockAt).IndexOfAnyExcept(ClockCharacters) is >= 0 and int length ? clockAt + length : text.Length;
        _date = text.AsSpan(0, clockAt).SequenceEqual(_date.Text) ? _date : (text[..clockAt], _dates.Parse(DateIn(text[..clockAt])));
        _suffix = text.AsSpan(suffixAt).SequenceEqual(_suffix.Text) ? _suffix : Suffix(text[suffixAt..]);
        if (_date.Value is not { } date || !_suffix.IsValid || Clock(text[clockAt..suffixAt]) is not { } clock)
        {
            return null;
        }

        bool isOtherHalf = _suffix.IsPm is { } isPm && (isPm ? clock.Hour < 12 : clock.Hour == 12);
        return WrittenTime.Of(date + (isOtherHalf ? clock.PlusHours(12) : clock), _suffix.OffsetMs);
    }

    /// <summary>Where the time of day starts, or 0.</summary>
    private static int ClockAt(string text) => text switch
    {
        ['1' or '2', '9' or '0', >= '0' and <= '9', _, _, _, _, _, 'T' or ' ' or '_', _, _, _, _, _, _, ..] => 9,
        _ => text.IndexOf(':') is > 2 and int colon ? colon - (char.IsAsciiDigit(text[colon - 2]) ? 2 : 1) : 0,
    };

    private static string DateIn(string beforeClock) =>
        beforeClock.Replace(" at ", " ", StringComparison.Ordinal).TrimEnd('T', 't', '_', ' ', '\t', ',', ';', '"', '\u00A0');

    private static LocalTime? Clock(string text)
    {
        foreach (LocalTimePattern pattern in Clocks)
        {
            if (pattern.Parse(text) is { Success: true } clock)
            {
                return clock.Value;
            }
        }

        return null;
    }

    private static (string, bool, bool?, int?) Suffix(string text)
    {
        Match suffix = TimeShape.AfterClock().Match(text);
        int Number(string group) => int.TryParse(suffix.Groups[group].ValueSpan, out int number) ? number : 0;
        int leadMs = (suffix.Groups["sign"].Value == "+" ? 60_000 : -60_000) * ((Number("hours") * 60) + Number("minutes"));
        bool? isPm = suffix.Groups["half"].Success ? suffix.Groups["half"].Value is "p" or "P" : null;
        return (text, suffix.Success, isPm, suffix.Groups["sign"].Success || suffix.Groups["utc"].Success ? leadMs : null);
    }
}
