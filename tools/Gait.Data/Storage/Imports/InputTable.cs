using Gait.Data.Storage.Engines;
using Gait.Model.Time;

namespace Gait.Data.Storage.Imports;

/// <summary>What imports fed to the firmware, kept so that a later file can be measured as one recording with them.</summary>
internal static class InputTable
{
    private const string Select = "SELECT hour_ms, source, inputs FROM import_inputs WHERE home = $1";
    private const int HoursPerQuery = 48;

    /// <summary>Every source's inputs in these hours.</summary>
    public static List<InputHour> At(Session session, string home, IEnumerable<long> hoursMs) =>
    [
        .. session.ReadEach<Row>($"{Select} AND hour_ms = $2", [.. hoursMs.Select(hourMs => new object[] { home, hourMs })])
            .Select(found => found.Value.Unpack()),
    ];

    /// <summary>Streams every source's hours that touch the range. The session is free between any two of them.</summary>
    public static IEnumerable<InputHour> Read(Session session, string home, TimeRange range)
    {
        const string Next = "SELECT min(hour_ms) FROM import_inputs WHERE home = $1 AND hour_ms >= $2 AND hour_ms < $3";
        long fromMs = range.FromUtcMs - LocalCalendar.HourMs + 1;
        while (session.Number(Next, home, fromMs, range.UntilUtcMs) is { } firstMs)
        {
            fromMs = Math.Min(range.UntilUtcMs, firstMs + (HoursPerQuery * LocalCalendar.HourMs));
            string sql = $"{Select} AND hour_ms >= $2 AND hour_ms < $3 ORDER BY hour_ms";
            foreach (InputHour hour in session.Read<Row>(sql, home, firstMs, fromMs).Select(row => row.Unpack()).ToList())
            {
                yield return hour;
            }
        }
    }

    /// <summary>Replaces these hours. One without inputs is deleted.</summary>
    public static void Write(Session session, string home, IReadOnlyList<InputHour> hours)
    {
        foreach (InputHour empty in hours.Where(hour => hour.Inputs.Count == 0))
        {
            session.Execute("DELETE FROM import_inputs WHERE home = $1 AND hour_ms = $2 AND source = $3", home, empty.HourMs, empty.Source);
        }

        session.ExecuteRows(
            """
            INSERT INTO import_inputs (home, hour_ms, source, first_ms, last_ms, inputs) {rows}
            ON CONFLICT (home, hour_ms, source)
            DO UPDATE SET first_ms = excluded.first_ms, last_ms = excluded.last_ms, inputs = excluded.inputs
            """,
            new Rows<InputHour>([.. hours.Where(hour => hour.Inputs.Count > 0)])
                .Text(_ => home)
                .Number(hour => hour.HourMs)
                .Text(hour => hour.Source)
                .Number(hour => hour.Inputs[0].UtcMs)
                .Number(hour => hour.Inputs[^1].UtcMs)
                .Bytes(hour => hour.Pack()));
    }

    private sealed record Row(long HourMs, string Source, byte[] Inputs)
    {
        public InputHour Unpack() => InputHour.Unpack(HourMs, Source, Inputs);
    }
}
