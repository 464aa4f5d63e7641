using System.Globalization;
using Gait.Model.Records;
using Gait.Model.Text;
using NodaTime.Text;

namespace Gait.Data.Exporting;

/// <summary>What CSV and JSON Lines both write. A cell is a string, a long, a decimal, a bool or null.</summary>
internal sealed record ExportTable(string[] Columns, IEnumerable<object?[]> Rows)
{
    public static readonly string[] DayColumns = ["home", "date", "n", "mean_m_s", "sd_m_s"];

    public static ExportTable Of(string home, IEnumerable<Walk> walks) => new(
        ["home", "epoch", "seq", "time", "direction", "speed_m_s", "flags", "tag"],
        walks.Select(walk => new object?[]
        {
            home,
            walk.Epoch,
            walk.Seq,
            walk.UtcMs is { } utcMs ? Timestamps.Format(utcMs) : null,
            walk.Direction == 0 ? null : (long)walk.Direction,
            walk.SpeedMmS * 0.001m,
            (long)walk.Flags,
            walk.KeyTag,
        }));

    public static ExportTable Of(string home, IEnumerable<Firing> firings) => new(
        ["home", "time", "sensor", "state"],
        firings.Select(firing => new object?[] { home, Timestamps.Format(firing.UtcMs), firing.Sensor, firing.Active ? 1L : 0L }));

    public static ExportTable Of(string home, IEnumerable<DayMean> days) => new(DayColumns, days.Select(day => DayRow(home, day)));

    public static object?[] DayRow(string home, DayMean day) =>
        [home, LocalDatePattern.Iso.Format(day.Date), (long)day.Walks, day.MeanMS, day.SdMS];

    public static ExportTable OfResidents(string home, IEnumerable<DayMean> days) => new(
        ["home", "resident", "date", "n", "mean_m_s", "sd_m_s"],
        days.Select(
            day => new object?[] { home, day.Resident, LocalDatePattern.Iso.Format(day.Date), (long)day.Walks, day.MeanMS, day.SdMS }));

    public static string Figure(object? cell) =>
        cell is bool flag ? (flag ? "1" : "0") : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
}
