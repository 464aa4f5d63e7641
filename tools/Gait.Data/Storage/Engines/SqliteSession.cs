using System.Data.Common;
using System.Text.Json;
using Gait.Model;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Gait.Data.Storage.Engines;

internal sealed class SqliteSession(string path, SqliteConnection connection) : Session(path)
{
    private const int BusySeconds = 60;

    private readonly SqliteFile _file = new(path);
    private int _busyMs = BusySeconds * 1000;

    public override string Engine => "sqlite";

    public override string SkipLocked => "";

    protected override DbConnection Connection => connection;

    protected override string BeginWrite => "BEGIN IMMEDIATE";

    public static SqliteSession OpenFile(string path, bool create)
    {
        CheckPath(path, create);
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
            if (e.InnerException is SqliteException { SqliteErrorCode: raw.SQLITE_NOTADB })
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
        raw.sqlite3_busy_timeout(connection.Handle, _busyMs);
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
            raw.sqlite3_busy_timeout(connection.Handle, 0);
            raw.sqlite3_wal_checkpoint_v2(connection.Handle, "main", raw.SQLITE_CHECKPOINT_TRUNCATE, out _, out _);
            raw.sqlite3_busy_timeout(connection.Handle, _busyMs);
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

    public override void Scrub()
    {
        Execute("VACUUM");
        if (Number("PRAGMA wal_checkpoint(TRUNCATE)") != 0)
        {
            throw new JobFailedException($"database {Name}: another program is reading it");
        }
    }

    protected override (string Test, object Value) Among(IReadOnlyCollection<string> keys) =>
        ("IN (SELECT value FROM json_each($1))", JsonSerializer.Serialize(keys));

    // The provider looks each parameter up by name for every row, which costs more than the insert does.
    protected override int ExecuteColumns(string sql, IReadOnlyList<Array> columns, int count)
    {
        string marks = string.Join(", ", Enumerable.Range(1, columns.Count).Select(number => $"?{number}"));
        sqlite3 handle = connection.Handle!;
        int prepared = raw.sqlite3_prepare_v2(handle, sql.Replace(RowsMark, $"VALUES ({marks})"), out sqlite3_stmt statement);
        using (statement)
        {
            SqliteException.ThrowExceptionForRC(prepared, handle);
            Func<int, int>[] binders = [.. columns.Select((column, index) => Binder(statement, index + 1, column))];
            int changed = 0;
            for (int row = 0; row < count; row++)
            {
                foreach (Func<int, int> bind in binders)
                {
                    SqliteException.ThrowExceptionForRC(bind(row), handle);
                }

                SqliteException.ThrowExceptionForRC(raw.sqlite3_step(statement), handle);
                changed += raw.sqlite3_changes(handle);
                raw.sqlite3_reset(statement);
            }

            return changed;
        }
    }

    protected override List<(int Index, T Value)> QueryMany<T>(string sql, Func<DbDataReader, T> read, IReadOnlyList<object[]> sets)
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
            while (reader.Read())
            {
                results.Add((index, read(reader)));
            }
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

    /// <summary>Returns a call that binds the column's value in a given row.</summary>
    private static Func<int, int> Binder(sqlite3_stmt statement, int parameter, Array column) => column switch
    {
        string?[] texts => row => texts[row] is { } text
            ? raw.sqlite3_bind_text(statement, parameter, text)
            : raw.sqlite3_bind_null(statement, parameter),
        long?[] numbers => row => numbers[row] is { } number
            ? raw.sqlite3_bind_int64(statement, parameter, number)
            : raw.sqlite3_bind_null(statement, parameter),
        _ => row => ((byte[][])column)[row] is { Length: > 0 } blob
            ? raw.sqlite3_bind_blob(statement, parameter, blob)
            : raw.sqlite3_bind_zeroblob(statement, parameter, 0),
    };

    private static void CheckPath(string path, bool create)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains("://", StringComparison.Ordinal))
        {
            throw new BadInputException("--db takes the path of a SQLite file or a postgres:// URL.");
        }

        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path} is a folder. --db takes a file, such as {Path.Combine(path, "gait.db")}.");
        }

        if (!create && !File.Exists(path))
        {
            throw new BadInputException($"There is no database {path}. `gait collect` or `gait import` makes one.");
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) is { } folder && !Directory.Exists(folder))
        {
            throw new BadInputException($"The database {path} cannot be made: the folder {folder} does not exist.");
        }
    }

    private void Start(bool create)
    {
        Guard(() =>
        {
            connection.Open();
            return raw.sqlite3_busy_timeout(connection.Handle, BusySeconds * 1000);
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
