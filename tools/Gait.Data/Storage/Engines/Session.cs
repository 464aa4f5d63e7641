using System.Data.Common;
using Gait.Model;

namespace Gait.Data.Storage.Engines;

/// <summary>
/// One connection, and all that differs between the engines. Statements are written once, with values as $1, $2 and so on.
/// Every failure of the engine leaves as a <see cref="JobFailedException"/>.
/// </summary>
internal abstract class Session(string name) : IDisposable
{
    /// <summary>Stands in a statement for a query that yields the rows given with it.</summary>
    protected const string RowsMark = "{rows}";

    protected const int HastyWaitMs = 1000;

    /// <summary>Follows a column in a statement, and stands for "is one of the keys given with it".</summary>
    private const string KeysMark = "{keys}";

    /// <summary>The database as messages call it. It never holds a password.</summary>
    public string Name => name;

    /// <summary>The engine's word in the names of migration files.</summary>
    public abstract string Engine { get; }

    /// <summary>Ends a SELECT that takes rows to update and passes over those that another collector holds.</summary>
    public abstract string SkipLocked { get; }

    /// <summary>The hidden column that tells the rows of any table apart.</summary>
    public abstract string RowId { get; }

    protected abstract DbConnection Connection { get; }

    protected abstract string BeginWrite { get; }

    public static Session Open(string db, bool create) =>
        PostgresUrl.Matches(db) ? PostgresSession.Open(db) : SqliteSession.OpenFile(db, create);

    public abstract bool HasTable(string table);

    /// <summary>Whether the database is another program's, in which no table may be made.</summary>
    public abstract bool BelongsToAnother();

    /// <summary>Leaves the storage to its owner alone, where that is in a client's power.</summary>
    public virtual void MakePrivate()
    {
    }

    /// <summary>Waits for every other transaction that locked the same key.</summary>
    public abstract void Lock(string key);

    /// <summary>Clears deleted rows out of the engine's files, as far as that holds up no collector.</summary>
    /// <returns>What remains, and how to remove it; null if nothing does.</returns>
    public abstract string? Scrub();

    /// <summary>Prepares for transactions that touch thousands of homes.</summary>
    public virtual void EnlargeCache()
    {
    }

    /// <summary>From here on a statement fails that waits so long for another's lock, or runs much longer than that.</summary>
    public abstract void LimitWaits(int lockMs);

    /// <summary>Whether a statement failed only for a lock on some rows, so that others can still be written.</summary>
    public virtual bool IsRowLock(JobFailedException failure) => false;

    /// <summary>Whether the storage may have been changed behind the connection's back since <see cref="Rest"/>.</summary>
    public virtual bool MayBeStale() => false;

    /// <summary>Call it after writing. It throws when what was written went to storage that has been taken away.</summary>
    /// <param name="idle">Whether there is time to put everything in its lasting place.</param>
    public virtual void Rest(bool idle)
    {
    }

    /// <summary>Runs a statement that holds <see cref="RowsMark"/>, and returns how many rows it changed.</summary>
    public int ExecuteRows<T>(string sql, Rows<T> rows) =>
        rows.Count == 0 ? 0 : Guard(() => ExecuteColumns(sql, rows.Columns, rows.Count));

    /// <summary>Runs a query once for each set of values. Each row comes with the index of its set.</summary>
    public List<(int Index, T Value)> ReadEach<T>(string sql, IReadOnlyList<object[]> sets) =>
        sets.Count == 0 ? [] : Guard(() => ReadMany<T>(sql, sets));

    public int Execute(string sql, params object?[] values)
    {
        using DbCommand command = Command(sql, values);
        return Guard(command.ExecuteNonQuery);
    }

    /// <summary>
    /// Streams the rows, as <see cref="RowMapping"/> makes them. The session can do nothing else until they have been read.
    /// </summary>
    public IEnumerable<T> Read<T>(string sql, params object?[] values)
    {
        using DbCommand command = Command(sql, values);
        using DbDataReader reader = Guard(command.ExecuteReader);
        using IEnumerator<T> rows = RowMapping.RowsOf<T>(reader).GetEnumerator();
        Func<bool> next = rows.MoveNext;
        while (Guard(next))
        {
            yield return rows.Current;
        }
    }

    /// <summary>Runs a query that holds <see cref="KeysMark"/> and no other value.</summary>
    public List<T> ReadAmong<T>(string sql, IReadOnlyCollection<string> keys)
    {
        if (keys.Count == 0)
        {
            return [];
        }

        (string test, object value) = Among(keys);
        return [.. Read<T>(sql.Replace(KeysMark, test), value)];
    }

    public long? Number(string sql, params object?[] values) => Read<long?>(sql, values).FirstOrDefault();

    /// <summary>Returns once the work is on disk, or throws and leaves none of it.</summary>
    public T InTransaction<T>(Func<T> work)
    {
        Execute(BeginWrite);
        try
        {
            T result = work();
            Execute("COMMIT");
            return result;
        }
        catch
        {
            RollBack();
            throw;
        }
    }

    /// <summary>
    /// A transaction for what can be worked out again: it hardly waits for a lock, and not for the disk. Returns false if it could not
    /// be written, as with a login that may only read.
    /// </summary>
    public bool TryToKeep(Action write)
    {
        try
        {
            InHaste(write);
            return true;
        }
        catch (JobFailedException)
        {
            return false;
        }
    }

    public virtual void Dispose() => Connection.Dispose();

    protected abstract void InHaste(Action write);

    protected abstract (string Test, object Value) Among(IReadOnlyCollection<string> keys);

    protected abstract int ExecuteColumns(string sql, IReadOnlyList<Array> columns, int count);

    protected abstract List<(int Index, T Value)> ReadMany<T>(string sql, IReadOnlyList<object[]> sets);

    protected abstract DbCommand Command(string sql, object?[] values);

    protected T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (DbException e)
        {
            string cause = e.InnerException is { } inner ? $"{e.Message}: {inner.Message}" : e.Message;
            throw new JobFailedException($"database {name}: {cause.ReplaceLineEndings(" ")}", e);
        }
    }

    private void RollBack()
    {
        try
        {
            Execute("ROLLBACK");
        }
        catch (Exception e) when (e is JobFailedException or InvalidOperationException)
        {
            // The engine has already ended the transaction, or the connection; the first failure is the one to report.
        }
    }
}
