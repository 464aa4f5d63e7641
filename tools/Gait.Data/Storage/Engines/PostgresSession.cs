using System.Data.Common;
using System.Net.Sockets;
using System.Security.Cryptography;
using Gait.Model;
using Npgsql;

namespace Gait.Data.Storage.Engines;

internal sealed class PostgresSession(string name, NpgsqlConnection connection) : Session(name)
{
    private const int StatementS = 30;

    // Until the waits are limited, a statement may run for as long as an erasure or a migration takes.
    private int _statementS;
    private int _lockMs = 60_000;

    public override string Engine => "postgres";

    public override string SkipLocked => "FOR UPDATE SKIP LOCKED";

    public override string RowId => "ctid";

    protected override DbConnection Connection => connection;

    // Behind a pooler such as PgBouncer, a setting that outlasts its transaction would pass to other clients.
    protected override string BeginWrite =>
        $"BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL jit = off; SET LOCAL lock_timeout = {_lockMs}";

    public static PostgresSession Open(string url)
    {
        NpgsqlConnectionStringBuilder settings = PostgresUrl.Parse(url);
        string name = $"postgres://{settings.Host}{(settings.Host!.Contains(',') ? "" : $":{settings.Port}")}/{settings.Database}";
        var connection = new NpgsqlConnection(settings.ToString());
        try
        {
            connection.Open();
            if (connection.PostgresParameters.GetValueOrDefault("server_encoding") is not ("UTF8" or "SQL_ASCII" or null))
            {
                // One sensor's name that the encoding lacks would fail every transaction from then on.
                connection.Dispose();
                throw new BadInputException($"The database {name} cannot hold every name. Make it with `createdb --encoding UTF8`.");
            }

            // Compiling these queries takes longer than running them. A pooler makes up the process id, and so gets no setting.
            using var setUp = new NpgsqlCommand(
                "SELECT set_config('jit', 'off', false), set_config('lock_timeout', '60s', false) "
                + $"WHERE pg_backend_pid() = {connection.ProcessID}",
                connection);
            setUp.CommandTimeout = StatementS;
            setUp.ExecuteNonQuery();
            return new PostgresSession(name, connection);
        }
        catch (Exception e) when (e is DbException or SocketException or TimeoutException or IOException or CryptographicException)
        {
            connection.Dispose();
            string cure = (e as PostgresException)?.SqlState switch
            {
                PostgresErrorCodes.InvalidCatalogName => " Make it with createdb.",
                PostgresErrorCodes.InvalidPassword => " Give the password in PGPASSWORD or ~/.pgpass.",
                PostgresErrorCodes.ProtocolViolation when settings.Options is not null =>
                    " A pooler may refuse `options`: leave it out, and use ALTER ROLE ... SET on the server.",
                _ => "",
            };
            throw new JobFailedException($"database {name}: {e.GetBaseException().Message.TrimEnd('.')}.{cure}", e);
        }
    }

    public override bool HasTable(string table) =>
        Number("SELECT count(*) FROM pg_class WHERE relname = $1 AND pg_table_is_visible(oid)", table) > 0;

    // A server's database is often shared. A table whose name is taken fails the migration, which then changes nothing.
    public override bool BelongsToAnother() => false;

    public override void Lock(string key) => Execute("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", key);

    public override void LimitWaits(int lockMs) => (_lockMs, _statementS) = (lockMs, StatementS);

    public override bool IsRowLock(JobFailedException failure) => failure.InnerException
        is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable or PostgresErrorCodes.DeadlockDetected };

    // Rewriting a fleet's tables would stop every collector for hours.
    public override string? Scrub() =>
        "PostgreSQL's files. Deleted rows stay in them until they are overwritten, even after a vacuum. `VACUUM FULL` rewrites the "
        + "tables, and stops the collectors meanwhile. Its write-ahead log and any archive of it hold the rows until they expire.";

    protected override void InHaste(Action write) => InTransaction(() =>
    {
        Execute($"SET LOCAL lock_timeout = {HastyWaitMs}; SET LOCAL synchronous_commit = off");
        write();
        return 0;
    });

    protected override (string Test, object Value) Among(IReadOnlyCollection<string> keys) => ("= ANY ($1)", keys.ToArray());

    protected override int ExecuteColumns(string sql, IReadOnlyList<Array> columns, int count)
    {
        string marks = string.Join(", ", Enumerable.Range(1, columns.Count).Select(number => $"${number}"));
        using DbCommand command = Command(sql.Replace(RowsMark, $"SELECT * FROM unnest({marks})"), [.. columns]);
        return command.ExecuteNonQuery();
    }

    protected override List<(int Index, T Value)> ReadMany<T>(string sql, IReadOnlyList<object[]> sets)
    {
        List<(int, T)> results = [];
        using NpgsqlBatch batch = connection.CreateBatch();
        batch.Timeout = _statementS;
        foreach (object[] values in sets)
        {
            var command = new NpgsqlBatchCommand(sql);
            AddValues(command.Parameters, values);
            batch.BatchCommands.Add(command);
        }

        using NpgsqlDataReader reader = batch.ExecuteReader();
        for (int index = 0; index < sets.Count; index++)
        {
            results.AddRange(RowMapping.RowsOf<T>(reader).Select(row => (index, row)));
            reader.NextResult();
        }

        return results;
    }

    protected override DbCommand Command(string sql, object?[] values)
    {
        var command = new NpgsqlCommand(sql, connection) { CommandTimeout = _statementS };
        AddValues(command.Parameters, values);
        return command;
    }

    private static void AddValues(NpgsqlParameterCollection parameters, object?[] values)
    {
        foreach (object? value in values)
        {
            parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        }
    }
}
