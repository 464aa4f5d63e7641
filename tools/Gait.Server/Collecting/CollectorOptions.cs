using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Gait.Server.Collecting;

/// <param name="Db">A SQLite file or a postgres:// URL. It is made or migrated as needed.</param>
internal sealed record CollectorOptions(string Db)
{
    /// <summary>Names the session at the broker. The default comes from the database, so a restart finds the same session.</summary>
    public string? ClientId { get; init; }

    /// <summary>The shared subscription in which this collector takes part.</summary>
    public string? Group { get; init; }

    /// <summary>How long a gap stands before its records are asked for.</summary>
    public long GraceMs { get; init; } = 2000;

    public ILogger Log { get; init; } = NullLogger.Instance;

    public TimeProvider Time { get; init; } = TimeProvider.System;
}
