using System.Globalization;
using NodaTime;
using NodaTime.TimeZones;

namespace Gait.Model.Text;

/// <summary>
/// Reads one file's times, in the file's order: the rows before it tell which pass of a repeated hour a time is in.
/// </summary>
/// <param name="zone">The zone of times written without one.</param>
/// <param name="source">The file, for messages.</param>
/// <param name="allTimes">Reads every time in the file afresh, to settle a date such as 03/04/2026.</param>
/// <param name="options">The user's pattern, or order of dates.</param>
internal sealed class Timestamps(
    DateTimeZone zone, string source = "input", Func<IEnumerable<string>>? allTimes = null, ReadingOptions? options = null)
{
    public const string Example = "2026-03-02 08:15:30.120";

    // A smaller step back is a row out of order, not the clocks going back.
    private const long DisorderMs = 60_000;
    private const long DayMs = 86_400_000;

    private readonly TimeSpelling _spelling = new(source, allTimes ?? (() => []), options ?? ReadingOptions.None);
    private (long FromMs, long UntilMs, int OffsetMs) _steady;
    private long? _previousUtcMs;
    private long _trend;
    private bool _assumedZone;

    /// <summary>How many times lay in an hour that the clocks repeated.</summary>
    public long Repeated { get; private set; }

    /// <summary>How many times lay in an hour that the clocks skipped: a sign of the wrong zone.</summary>
    public long Nonexistent { get; private set; }

    public static string Format(long utcMs) =>
        DateTime.UnixEpoch.AddTicks(utcMs * TimeSpan.TicksPerMillisecond).ToString(
            "yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    /// <summary>The time on a clock in the zone, with the month in letters so that it can be read in only one way.</summary>
    public static string InWords(long utcMs, DateTimeZone zone) =>
        Instant.FromUnixTimeMilliseconds(utcMs).InZone(zone).ToString("d MMMM uuuu 'at' HH:mm:ss.fff z", CultureInfo.InvariantCulture);

    /// <summary>Reads a whole cell: a date and time, or a number of seconds or finer units since 1970.</summary>
    public bool TryParse(string text, out long utcMs)
    {
        utcMs = 0;
        if (_spelling.Parse(text.Trim()) is not { } time)
        {
            return false;
        }

        utcMs = time.OffsetMs is { } offsetMs ? time.WallMs - offsetMs : FromLocal(time.WallMs);
        _trend += Math.Sign(utcMs - (_previousUtcMs ?? utcMs));
        _previousUtcMs = utcMs;
        return true;
    }

    /// <summary>Tells what was assumed of the times read so far, and what the clocks' changes did to them.</summary>
    public void Summarise(RowTally tally)
    {
        tally.AssumedZone = _assumedZone ? zone.Id : null;
        if (_spelling.Doubt is { } doubt)
        {
            tally.Warn(doubt);
        }

        if (Repeated > 0)
        {
            tally.Warn($"{Repeated} time(s) lie in the hour that repeats when the clocks go back; the rows' order placed them.");
        }

        if (Nonexistent > 0)
        {
            tally.Warn($"{Nonexistent} time(s) lie in an hour that the clocks of {zone.Id} skipped, and were read as if the "
                + "clocks had not yet changed. Check the home file's timezone.");
        }
    }

    private long FromLocal(long wallMs)
    {
        _assumedZone = true;
        if (wallMs >= _steady.FromMs && wallMs < _steady.UntilMs)
        {
            return wallMs - _steady.OffsetMs;
        }

        ZoneLocalMapping mapping = zone.MapLocal(Instant.FromUnixTimeMilliseconds(wallMs).InUtc().LocalDateTime);
        ZoneInterval early = mapping.EarlyInterval;
        long earlyMs = wallMs - early.WallOffset.Milliseconds;
        switch (mapping.Count)
        {
            case 0:
                Nonexistent++;
                return earlyMs;
            case 1:
                _steady = (
                    early.HasStart ? early.Start.ToUnixTimeMilliseconds() + (2 * DayMs) : long.MinValue,
                    early.HasEnd ? early.End.ToUnixTimeMilliseconds() - (2 * DayMs) : long.MaxValue,
                    early.WallOffset.Milliseconds);
                return earlyMs;
            default:
                Repeated++;
                return ChoosePass(earlyMs, wallMs - mapping.LateInterval.WallOffset.Milliseconds);
        }
    }

    private long ChoosePass(long earlyMs, long lateMs)
    {
        if (_previousUtcMs is not { } previousMs)
        {
            return earlyMs;
        }

        bool newestFirst = _trend < 0 && Math.Abs(previousMs - earlyMs) < DayMs;
        if (newestFirst)
        {
            return lateMs <= previousMs + DisorderMs ? lateMs : earlyMs;
        }

        return earlyMs >= previousMs - DisorderMs || previousMs > lateMs + DayMs ? earlyMs : lateMs;
    }
}
