using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Gait.Data.Storage.Engines;

/// <summary>
/// Runs one statement for many rows. The provider looks each parameter up by name for every row, which costs more than an insert.
/// </summary>
internal static class SqliteBulk
{
    /// <summary>The statement's parameters take the columns in order. Returns how many rows it changed.</summary>
    public static int Execute(sqlite3 handle, string sql, IReadOnlyList<Array> columns, int count)
    {
        int prepared = raw.sqlite3_prepare_v2(handle, sql, out sqlite3_stmt statement);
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
}
