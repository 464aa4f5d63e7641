using Gait.Model.Text;

namespace Gait.Model.Recordings;

/// <summary>
/// Puts a file's rows into time order, however far apart they stand, in fixed memory. Rows with equal times keep the file's order.
/// </summary>
internal static class TimeOrder
{
    public const int RunRows = 50_000;

    /// <param name="rows">The rows in the file's order. All are read before the first is returned.</param>
    /// <param name="write">Writes a row's value to a temporary file.</param>
    /// <param name="read">Reads it back.</param>
    /// <param name="tally">Takes the rows with stray times, which are skipped.</param>
    /// <param name="warnsOfDisorder">Whether rows out of order deserve a warning.</param>
    public static IEnumerable<TimedRow<T>> Restore<T>(
        IEnumerable<TimedRow<T>> rows, Action<BinaryWriter, T> write, Func<BinaryReader, T> read, RowTally tally, bool warnsOfDisorder = true)
    {
        using var spool = new Spool<TimedRow<T>>(
            (writer, row) =>
            {
                writer.Write(row.UtcMs);
                writer.Write7BitEncodedInt64(row.Line);
                write(writer, row.Value);
            },
            reader => new TimedRow<T>(reader.ReadInt64(), reader.Read7BitEncodedInt64(), read(reader)));
        List<IEnumerable<TimedRow<T>>> runs = [];
        List<TimedRow<T>> run = [];
        var strays = new StrayTimes();
        (long previousMs, long stepsBack, long firstLine) = (long.MinValue, 0, 0);
        foreach (TimedRow<T> row in rows)
        {
            firstLine = row.UtcMs < previousMs && stepsBack++ == 0 ? row.Line : firstLine;
            previousMs = row.UtcMs;
            strays.See(row.UtcMs);
            run.Add(row);
            if (run.Count == RunRows)
            {
                runs.Add(spool.Add(run.OrderBy(held => held.UtcMs)));
                run.Clear();
            }
        }

        runs.Add(run.OrderBy(held => held.UtcMs));
        (long firstMs, long lastMs) = strays.Plausible();
        foreach (TimedRow<T> row in Merge(runs))
        {
            if (row.UtcMs >= firstMs && row.UtcMs <= lastMs)
            {
                yield return row;
            }
            else
            {
                tally.Skip(row.Line, StrayTimes.Reason, $"its time, {Timestamps.Format(row.UtcMs)}, lies years from the rest of the file; "
                    + "if it is right, put the row in a file of its own");
            }
        }

        if (stepsBack > 0 && warnsOfDisorder)
        {
            tally.Warn($"{stepsBack} row(s) were out of order, the first at line {firstLine}. They were put in time order.");
        }
    }

    private static IEnumerable<TimedRow<T>> Merge<T>(List<IEnumerable<TimedRow<T>>> runs)
    {
        var next = new PriorityQueue<IEnumerator<TimedRow<T>>, (long UtcMs, long Line)>();
        void Advance(IEnumerator<TimedRow<T>> run)
        {
            if (run.MoveNext())
            {
                next.Enqueue(run, (run.Current.UtcMs, run.Current.Line));
            }
        }

        runs.ForEach(run => Advance(run.GetEnumerator()));
        while (next.TryDequeue(out IEnumerator<TimedRow<T>>? run, out _))
        {
            yield return run.Current;
            Advance(run);
        }
    }
}

/// <summary>What one line of a recording says, with its time and its number.</summary>
internal readonly record struct TimedRow<T>(long UtcMs, long Line, T Value);
