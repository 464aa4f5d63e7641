using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Exporting;

/// <summary>Writes one home's records. Walks and firings stream from the database to the output.</summary>
internal sealed class Exporter(Database database, Home home, DailyMeansSource dailyMeans, Action<string> warn)
{
    public TimeRange Range { get; init; } = Period.All;

    public long NowMs { get; init; } = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>Returns how many records were written.</summary>
    public long Write(ExportKind kind, ExportFormat format, TextWriter output, CancellationToken cancel = default)
    {
        if (!database.Holds(home.Name))
        {
            warn($"{database.Session.Name} holds nothing of the home {home.Name}. `gait status` lists the homes that it has.");
        }

        long written = 0;
        var fhir = new FhirObservations(home, NowMs);
        switch (kind)
        {
            case ExportKind.Walks:
                Emit(database.ReadWalks(home.Name, Range), ExportTable.Of, walk => FhirEntry.Of(fhir.Of(walk)));
                break;
            case ExportKind.Firings:
                Emit(database.ReadFirings(home.Name, Range), ExportTable.Of, fhir.EntryOf);
                break;
            default:
                Emit(
                    dailyMeans(Range),
                    kind == ExportKind.Residents ? ExportTable.OfResidents : ExportTable.Of,
                    day => FhirEntry.Of(fhir.Of(day)));
                break;
        }

        return written;

        void Emit<T>(IEnumerable<T> records, Func<string, IEnumerable<T>, ExportTable> table, Func<T, FhirEntry> entry)
        {
            IEnumerable<T> counted = records.Select(record =>
            {
                cancel.ThrowIfCancellationRequested();
                written++;
                return record;
            });
            switch (format)
            {
                case ExportFormat.Csv:
                    CsvExport.Write(table(home.Name, counted), output);
                    break;
                case ExportFormat.Jsonl:
                    JsonLinesExport.Write(table(home.Name, counted), output);
                    break;
                default:
                    FhirExport.Write(counted.Select(entry), output, asBatch: format == ExportFormat.FhirBatch);
                    break;
            }
        }
    }
}

internal enum ExportKind
{
    Walks,
    Firings,
    Daily,
    Residents,
}

internal enum ExportFormat
{
    Csv,
    Jsonl,
    Fhir,
    FhirBatch,
}

/// <summary>Gives the daily means within a range. Which walks count is for an analysis to say, so the caller supplies it.</summary>
internal delegate IEnumerable<DayMean> DailyMeansSource(TimeRange range);
