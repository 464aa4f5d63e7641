using System.Data.Common;
using NodaTime;

namespace Gait.Data.Storage.Engines;

internal static class RowReading
{
    public static long? NumberOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInt64(column);

    public static Instant? InstantOrNull(this DbDataReader row, int column) =>
        row.NumberOrNull(column) is { } utcMs ? Instant.FromUnixTimeMilliseconds(utcMs) : null;

    /// <summary>From the first three columns.</summary>
    public static StreamKey StreamKey(this DbDataReader row) => new(row.GetString(0), row.GetString(1), row.GetString(2));

    public static string? TextOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);
}
