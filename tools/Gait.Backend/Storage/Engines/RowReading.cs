using System.Data.Common;
using NodaTime;

namespace Gait.Backend.Storage.Engines;

internal static class RowReading
{
    public static long? NumberOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetInt64(column);

    public static Instant? InstantOrNull(this DbDataReader row, int column) =>
        row.NumberOrNull(column) is { } utcMs ? Instant.FromUnixTimeMilliseconds(utcMs) : null;

    public static string? TextOrNull(this DbDataReader row, int column) => row.IsDBNull(column) ? null : row.GetString(column);
}
