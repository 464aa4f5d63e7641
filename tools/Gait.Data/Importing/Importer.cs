using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Imports;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Text;
using Gait.Model.Time;
using NodaTime;

namespace Gait.Data.Importing;

/// <summary>
/// Imports files of one home. All are read to their ends first, so that a bad one is refused before anything is stored. Logs and
/// captures then go through the firmware together with those stored before, as they would have in the home.
/// </summary>
internal sealed class Importer(Home home, ImportOptions options, CancellationToken cancel = default) : IDisposable
{
    private const string ReplaceAdvice = "To measure them afresh, import again with --replace.";

    private readonly List<ImportedFile> _files = [];
    private readonly Spool<Input> _spool = new(
        (writer, row) =>
        {
            writer.Write(row.UtcMs);
            CaptureFile.WriteBytes(writer, row.Data);
        },
        reader => new Input(reader.ReadInt64(), CaptureFile.ReadBytes(reader)));

    public IReadOnlyList<ImportedFile> Files => _files;

    public bool HasRows => _files.Exists(file => file.Tally.Used > 0);

    public ImportedFile Read(string path, Action<string> warn, Action<double>? progress = null)
    {
        _files.Add(new ImportedFile(home, Recording.Open(path, home, options.Reading), new RowTally(path, warn), options, _spool, done =>
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Invoke(done);
        }));
        return _files[^1];
    }

    /// <summary>Stores the files that have been read, and the home file.</summary>
    public ImportResult Store(Database database, Action<string> warn, Action<double>? progress = null)
    {
        List<ImportedFile> files = [.. _files.Where(file => file.Tally.Used > 0).OrderBy(file => file.Span?.FromUtcMs)];
        List<TimeRange[]> conflicts = files.ConvertAll(file => Conflicts(database, file));
        WarnOfAssumptions(database, files, warn);
        try
        {
            ImportRemoval removal = MakeRoom(database, files, conflicts);
            files.FindAll(file => file.HasLocalTimes(home))
                .ForEach(file => ZoneTable.Note(database.Session, home.Name, home.Zone.Id, file.Span!.Value));
            List<ReplayResults> replays = [];
            foreach (IGrouping<RecordingKind, ImportedFile> kind in files.GroupBy(file => file.Kind).OrderBy(kind => kind.Key))
            {
                if (kind.Key == RecordingKind.WalksCsv)
                {
                    StoreWalks(database, kind);
                }
                else
                {
                    replays.Add(StoreRecordings(database, [.. kind], warn, progress));
                }
            }

            foreach (ImportedFile file in files.Where(file => file.Walks.OtherSpeed > 0))
            {
                warn($"{file.Tally.Path}: {file.Walks.OtherSpeed} walk(s) were stored before with another speed, from another file, "
                    + $"calibration or release, and keep it. {(file.Kind == RecordingKind.WalksCsv || options.Replace ? "" : ReplaceAdvice)}".TrimEnd());
            }

            database.StoreHome(home);
            return new ImportResult(_files)
            {
                Replaced = (removal.Walks, removal.Firings),
                ChangedWalks = replays.Sum(results => results.Changed),
                DroppedWalks = replays.Sum(results => results.Dropped),
                Alerts = [.. replays.SelectMany(results => results.Alerts).OrderBy(raised => raised.FromUtcMs)],
            };
        }
        catch (Exception e) when (e is JobFailedException or IOException or OperationCanceledException)
        {
            warn("The import ended early, and the database may hold a part of it. Run the same command again to finish it.");
            throw;
        }
    }

    public void Dispose() => _spool.Dispose();

    /// <summary>The periods in which other rows are stored than the file's. Without --replace, one of them refuses the import.</summary>
    private TimeRange[] Conflicts(Database database, ImportedFile file)
    {
        cancel.ThrowIfCancellationRequested();
        List<(TimeRange Period, string Why)> conflicts = new Overlap(database.Session, home, file).Conflicts();
        return conflicts is [var first, ..] && !options.Replace
            ? throw new BadInputException(
                $"{file.Tally.Path}: an earlier import stored different rows for the period from "
                + $"{Timestamps.InWords(first.Period.FromUtcMs, home.Zone)}, {first.Why}. Nothing was imported. To remove the stored rows "
                + "and take this file's, import again with --replace. To keep both, give both files together with --replace.")
            : [.. conflicts.Select(conflict => conflict.Period)];
    }

    private void WarnOfAssumptions(Database database, List<ImportedFile> files, Action<string> warn)
    {
        if (files.Find(file => file.HasLocalTimes(home)) is { } zoneless)
        {
            if (home.Zone == DateTimeZone.Utc)
            {
                warn($"{zoneless.Tally.Path}: times without a zone were read as UTC. If they are local times, give the home file its `timezone`.");
            }

            bool Differs(DateTimeZone zone, long utcMs) =>
                Instant.FromUnixTimeMilliseconds(utcMs) is var at && zone.GetUtcOffset(at) != home.Zone.GetUtcOffset(at);
            if (!options.Replace && ZoneTable.OtherThan(database.Session, home.Name, home.Zone).Find(noted => noted.Zone is { } zone
                && (Differs(zone, noted.Period.FromUtcMs) || Differs(zone, noted.Period.UntilUtcMs))).Zone is { } other)
            {
                warn($"An earlier import of {home.Name} read its times in the time zone {other.Id}, and this one in {home.Zone.Id}. "
                    + "If that one was wrong, import its files again with --replace.");
            }
        }

        if (home.Line is null && files.Exists(file => file.Kind != RecordingKind.WalksCsv))
        {
            warn($"The home file of {home.Name} has no `line`, so only firings are stored and no walks are measured.");
        }
    }

    private ImportRemoval MakeRoom(Database database, List<ImportedFile> files, List<TimeRange[]> conflicts)
    {
        var removal = new ImportRemoval(database.Session, home);
        foreach ((ImportedFile file, TimeRange[] periods) in files.Zip(conflicts))
        {
            cancel.ThrowIfCancellationRequested();
            if (options.Replace)
            {
                removal.RemovePeriods(file, periods.Concat(file.Covered));
                Array.ForEach(periods, period => ZoneTable.Forget(database.Session, home.Name, home.Zone, period));
            }

            if (file.Kind != RecordingKind.WalksCsv)
            {
                removal.RemoveIdleSources(file);
            }
        }

        return removal;
    }

    private void StoreWalks(Database database, IEnumerable<ImportedFile> files)
    {
        foreach (ImportedFile file in files)
        {
            file.Walks = database.AddWalks(home.Name, Stoppable(file.Rows).Select(row => row.ToWalk()));
            file.StoredRows = file.Walks.Added;
        }
    }

    private ReplayResults StoreRecordings(Database database, List<ImportedFile> files, Action<string> warn, Action<double>? progress)
    {
        string source = SourceName.Of(home, files[0].Kind);
        var merge = new InputMerge(database.Session, home.Name, source);
        foreach ((int index, ImportedFile file) in files.Index())
        {
            progress?.Invoke(index / 2.0 / files.Count);
            file.StoredRows = merge.Add(file, cancel.ThrowIfCancellationRequested);
            if (file.Kind == RecordingKind.EventLog)
            {
                // The log's own firings are stored, exactly as it has them; the firmware adds the walks.
                file.Firings = database.AddFirings(home.Name, Stoppable(file.Rows).Select(row => row.ToFiring()));
                file.StoredRows = Math.Min(file.Tally.Used, file.Firings.Added);
            }
        }

        if (merge.UnderOtherLine > 0 && home.Line is not null)
        {
            warn($"{merge.UnderOtherLine} row(s) lie in a period that was measured with another line, as its sensors, their order, "
                + $"positions or calibration go. Its walks were stored before with another speed, and keep it. {ReplaceAdvice}");
        }

        var span = new TimeRange(files[0].Span!.Value.FromUtcMs, files.Max(file => file.Span!.Value.UntilUtcMs));
        var results = new ReplayResults(database, home.Name, files);
        void Reached(long utcMs)
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Invoke(0.5 + (Math.Clamp((utcMs - span.FromUtcMs) / (double)span.DurationMs, 0, 1) / 2));
        }

        new Measurement(database.Session, home, source, results) { Reached = Reached }.Run(span);
        ImportAlertTable.Trim(database.Session, home.Name);
        var walks = new ImportedWalks(database.Session, home.Name);
        files.ForEach(file => file.Walks = file.Walks with { Known = Math.Max(0, file.Stretches.Sum(walks.Count) - file.Walks.Added) });
        return results;
    }

    private IEnumerable<Input> Stoppable(IEnumerable<Input> rows) => rows.Select(row =>
    {
        cancel.ThrowIfCancellationRequested();
        return row;
    });
}

internal sealed record ImportOptions
{
    /// <summary>Whether the files take the place of what earlier imports stored for their period.</summary>
    public bool Replace { get; init; }

    /// <summary>Rows outside it are skipped.</summary>
    public TimeRange Period { get; init; } = Storage.Period.All;

    /// <summary>The timed distance, for a stopwatch's rows that give none.</summary>
    public double? DistanceM { get; init; }

    /// <summary>What the user has said of the files.</summary>
    public ReadingOptions Reading { get; init; } = ReadingOptions.None;
}
