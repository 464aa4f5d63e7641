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
        _files.Add(new ImportedFile(home, Recording.Detect(path, home), new RowTally(path, warn), options, _spool, done =>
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
        var copies = files.ConvertAll(file => FindCopy(database, file));
        WarnOfAssumptions(database, files, copies.TrueForAll(copy => copy is not ShiftedCopy), warn);
        try
        {
            Clearing clearing = Clear(database, files, copies);
            List<Outcome> outcomes = [];
            foreach (IGrouping<RecordingKind, ImportedFile> kind in files.GroupBy(file => file.Kind).OrderBy(kind => kind.Key))
            {
                NoteZones(database, kind);
                if (kind.Key == RecordingKind.WalksCsv)
                {
                    StoreWalks(database, kind);
                }
                else
                {
                    outcomes.Add(StoreRecordings(database, [.. kind], warn, progress));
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
                Replaced = (clearing.Walks, clearing.Firings),
                ChangedWalks = outcomes.Sum(outcome => outcome.Changed),
                DroppedWalks = outcomes.Sum(outcome => outcome.Dropped),
                Alerts = [.. outcomes.SelectMany(outcome => outcome.Alerts).OrderBy(raised => raised.FromUtcMs)],
            };
        }
        catch (Exception e) when (e is JobFailedException or IOException or OperationCanceledException)
        {
            warn("The import ended early, and the database may hold a part of it. Run the same command again to finish it.");
            throw;
        }
    }

    public void Dispose() => _spool.Dispose();

    private IEarlierCopy? FindCopy(Database database, ImportedFile file)
    {
        IEarlierCopy[] kinds =
        [
            new ShiftedCopy(database.Session, home, file),
            new NearCopy(database.Session, home.Name, file),
            new RevisedCopy(database.Session, home.Name, file),
        ];
        foreach (IEarlierCopy copy in kinds)
        {
            cancel.ThrowIfCancellationRequested();
            if (copy.Find() is { } how)
            {
                return options.Replace ? copy : throw new BadInputException(
                    $"{file.Tally.Path}: its rows are stored already, but {how}. Importing would double them, so nothing was imported. "
                    + "If this file and the home file are the right ones, import again with --replace, which removes the stored copy.");
            }
        }

        return null;
    }

    private void WarnOfAssumptions(Database database, List<ImportedFile> files, bool keepsZones, Action<string> warn)
    {
        if (files.Find(file => file.Kind != RecordingKind.Capture && file.Tally.AssumedZone == home.Zone.Id) is { } zoneless)
        {
            if (home.Zone == DateTimeZone.Utc)
            {
                warn($"{zoneless.Tally.Path}: times without a zone were read as UTC. If they are local times, give the home file its `timezone`.");
            }

            if (keepsZones && new ShiftedCopy(database.Session, home, zoneless).OtherZone is { } other)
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

    private Clearing Clear(Database database, List<ImportedFile> files, List<IEarlierCopy?> copies)
    {
        var clearing = new Clearing(database.Session, home);
        foreach ((ImportedFile file, IEarlierCopy? copy) in files.Zip(copies))
        {
            cancel.ThrowIfCancellationRequested();
            if (copy is not null)
            {
                clearing.RemoveCopy(file, copy);
            }

            // After a change of zone, the file's new period holds a part of the file beside it, which must stay.
            if (options.Replace && copy is not ShiftedCopy)
            {
                clearing.RemovePeriod(file);
            }

            if (file.Kind != RecordingKind.WalksCsv)
            {
                clearing.RemoveIdleSources(file);
            }
        }

        return clearing;
    }

    private void NoteZones(Database database, IEnumerable<ImportedFile> files)
    {
        foreach (ImportedFile file in files.Where(file => file.Kind != RecordingKind.Capture && file.Tally.AssumedZone == home.Zone.Id))
        {
            ZoneTable.Note(database.Session, home.Name, home.Zone.Id, file.Span!.Value);
        }
    }

    private void StoreWalks(Database database, IEnumerable<ImportedFile> files)
    {
        foreach (ImportedFile file in files)
        {
            file.Walks = database.AddWalks(home.Name, Stoppable(file.Rows).Select(row => row.ToWalk()));
            file.StoredRows = file.Walks.Added;
        }
    }

    private Outcome StoreRecordings(Database database, List<ImportedFile> files, Action<string> warn, Action<double>? progress)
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
        var outcome = new Outcome(database, home.Name, files);
        void Reached(long utcMs)
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Invoke(0.5 + (Math.Clamp((utcMs - span.FromUtcMs) / (double)span.DurationMs, 0, 1) / 2));
        }

        new Measurement(database.Session, home, source, outcome) { Reached = Reached }.Run(span);
        ImportAlertTable.Trim(database.Session, home.Name);
        var walks = new ImportedWalks(database.Session, home.Name);
        files.ForEach(file => file.Walks = file.Walks with { Known = Math.Max(0, file.Stretches.Sum(walks.Count) - file.Walks.Added) });
        return outcome;
    }

    private IEnumerable<Input> Stoppable(IEnumerable<Input> rows) => rows.Select(row =>
    {
        cancel.ThrowIfCancellationRequested();
        return row;
    });
}
