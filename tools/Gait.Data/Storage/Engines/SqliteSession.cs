using System.Data.Common;
using System.Text.Json;
using Gait.Model;
using Microsoft.Data.Sqlite;

namespace Gait.Data.Storage.Engines;

internal sealed class SqliteSession(string path, SqliteConnection connection) : Session(path)
{
    private const int BusySeconds = 60;
    private const int NotADatabase = 26;

    private readonly SqliteFile _file = new(path);
    private int _busyMs = BusySeconds * 1000;

    public override string Engine => "sqlite";

    public override string SkipLocked => "";

    public override string RowId => "rowid";

    protected override DbConnection Connection => connection;

    protected override string BeginWrite => "BEGIN IMMEDIATE";

    public static SqliteSession OpenFile(string path, bool create)
    {
        SqliteFile.CheckPath(path, create);
        if (create)
        {
            SqliteFile.CreatePrivately(path);
        }

        var settings = new SqliteConnectionStringBuilder
        {
            // A full path keeps names such as ":memory:" and "file:x" from meaning anything but a file.
            DataSource = Path.GetFullPath(path),
            Mode = create ? SqliteOpenMode.ReadWriteCreate : SqliteOpenMode.ReadWrite,
            Pooling = false,
            DefaultTimeout = BusySeconds,
        };
        var session = new SqliteSession(path, new SqliteConnection(settings.ToString()));
        try
        {
            session.Start(create);
            return session;
        }
        catch (JobFailedException e)
        {
            session.Dispose();
            if (e.InnerException is SqliteException { SqliteErrorCode: NotADatabase })
            {
                throw new BadInputException($"{path} is not a SQLite database. Check --db.", e);
            }

            throw;
        }
    }

    public override bool HasTable(string table) => Number("SELECT count(*) FROM sqlite_master WHERE name = $1", table) > 0;

    public override bool BelongsToAnother() =>
        Number("SELECT count(*) > 0 AND sum(name = $1) = 0 FROM sqlite_master", Schema.VersionTable) == 1;

    public override void MakePrivate() => _file.MakePrivate();

    public override void Lock(string key)
    {
        // A write transaction already has the whole file to itself.
    }

    public override void EnlargeCache() => Execute("PRAGMA cache_size = -49152; PRAGMA wal_autocheckpoint = 32768");

    public override void LimitWaits(int lockMs)
    {
        // The whole file is locked at once, so there is nothing else to turn to, and a little patience saves a warning.
        _busyMs = Math.Max(lockMs, 5000);
        connection.DefaultTimeout = _busyMs / 1000;
        Execute($"PRAGMA busy_timeout = {_busyMs}");
    }

    public override bool MayBeStale() => _file.HasChanged || SqliteFile.HasMoved(connection);

    public override void Rest(bool idle)
    {
        if (SqliteFile.HasMoved(connection))
        {
            throw new JobFailedException($"database {Name}: the file has been moved, replaced or deleted");
        }

        if (idle && _file.HasLog)
        {
            // A log that outlived its file would be applied to the one that takes its place. A reader only postpones this.
            Execute($"PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = {_busyMs}");
        }

        _file.Note();
    }

    public override void Dispose()
    {
        bool moved = connection.Handle is not null && SqliteFile.HasMoved(connection);
        base.Dispose();
        if (moved)
        {
            _file.DeleteOrphanedLog();
        }
    }

    public override string? Scrub()
    {
        // Deleting has overwritten the rows. Copies that SQLite left behind when it moved them go only when the file is rewritten.
        const string Traces = "Traces in unused parts of the database's files";
        if (CollectorLock.IsQuarantined(Name))
        {
            Rest(idle: true);
            return $"{Traces}, since rewriting them would hold up the collector. Stop it, and run this command again.";
        }

        try
        {
            Execute("VACUUM");
            return Number("PRAGMA wal_checkpoint(TRUNCATE)") == 0
                ? null
                : $"{Traces}, since another program is reading them. Close it, and run this command again.";
        }
        catch (JobFailedException e)
        {
            return $"{Traces}, which could not be rewritten ({e.Message}). Mend that, and run this command again.";
        }
    }

    protected override void InHaste(Action write)
    {
        connection.DefaultTimeout = HastyWaitMs / 1000;
        Execute($"PRAGMA busy_timeout = {HastyWaitMs}; PRAGMA synchronous = NORMAL");
        try
        {
            InTransaction(() =>
            {
                write();
                return 0;
            });
        }
        finally
        {
            connection.DefaultTimeout = _busyMs / 1000;
            Execute($"PRAGMA busy_timeout = {_busyMs}; PRAGMA synchronous = FULL");
        }
    }

    protected override (string Test, object Value) Among(IReadOnlyCollection<string> keys) =>
        ("IN (SELECT value FROM json_each($1))", JsonSerializer.Serialize(keys));

    protected override int ExecuteColumns(string sql, IReadOnlyList<Array> columns, int count)
    {
        string marks = string.Join(", ", Enumerable.Range(1, columns.Count).Select(number => $"?{number}"));
        return SqliteBulk.Execute(connection.Handle!, sql.Replace(RowsMark, $"VALUES ({marks})"), columns, count);
    }

    protected override List<(int Index, T Value)> ReadMany<T>(string sql, IReadOnlyList<object[]> sets)
    {
        List<(int, T)> results = [];
        using DbCommand command = Command(sql, sets[0]);
        for (int index = 0; index < sets.Count; index++)
        {
            for (int value = 0; value < sets[index].Length; value++)
            {
                command.Parameters[value].Value = sets[index][value];
            }

            using DbDataReader reader = command.ExecuteReader();
            results.AddRange(RowMapping.RowsOf<T>(reader).Select(row => (index, row)));
        }

        return results;
    }

    protected override DbCommand Command(string sql, object?[] values)
    {
        SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        for (int index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"${index + 1}", values[index] ?? DBNull.Value);
        }

        return command;
    }

    private void Start(bool create)
    {
        Guard(() =>
        {
            connection.Open();
            return Execute($"PRAGMA busy_timeout = {_busyMs}");
        });

        // FULL: a commit must outlive a power cut, because the broker is told to forget the messages in it.
        // Without fullfsync, macOS leaves it in the drive's cache. secure_delete overwrites what is deleted.
        Execute("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON");
        if (create && !BelongsToAnother())
        {
            Execute("PRAGMA journal_mode = WAL");
        }
    }
}
