using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>Removes what earlier imports stored, to make room for a file. What a gateway has sent is never removed.</summary>
internal sealed class ImportRemoval(Session session, Home home)
{
    /// <summary>Short enough for a step's rows to fit in memory, and for a collector not to wait long.</summary>
    private const long StepMs = 2 * LocalCalendar.DayMs;

    private readonly ImportedWalks _walks = new(session, home.Name);

    public long Walks { get; private set; }

    public long Firings { get; private set; }

    /// <summary>The range in pieces whose rows fit in memory.</summary>
    public static IEnumerable<TimeRange> Steps(TimeRange range)
    {
        for (long fromMs = range.FromUtcMs; fromMs < range.UntilUtcMs; fromMs += StepMs)
        {
            yield return new TimeRange(fromMs, Math.Min(range.UntilUtcMs, fromMs + StepMs));
        }
    }

    /// <summary>
    /// Removes what the periods hold of the file's sensors. Walks go only if the file can give walks in their place.
    /// </summary>
    public void RemovePeriods(ImportedFile file, IEnumerable<TimeRange> periods)
    {
        if (file.Kind == RecordingKind.WalksCsv)
        {
            InSteps(periods, step => RemoveWalks(step, walk => walk.AtMs.Count == 0));
            return;
        }

        string own = SourceName.Of(home, file.Kind);
        bool isCapture = file.Kind == RecordingKind.Capture;
        bool givesWalks = home.Line is { } line && (isCapture || line.Sensors.Any(file.Sensors.Contains));
        bool IsReplaced(string sensor) => isCapture || file.Sensors.Contains(sensor) || home.Sensors.All(known => known.Id != sensor);
        InSteps(periods, step =>
        {
            // A table's walk, such as a therapist's, stays. One from our own export has an identity or a direction, and goes.
            RemoveWalks(step, walk => givesWalks && (walk.AtMs.Count > 0 || (walk.Direction != 0 && walk.Epoch != WalkMerge.ImportEpoch)));
            Firings += ImportedFirings.Remove(session, home.Name, step, firing => IsReplaced(firing.Sensor));
            RemoveInputs(step, (source, row) => source == own ? isCapture || IsReplaced(row.ToFiring().Sensor) : givesWalks);
        });
    }

    /// <summary>Removes the file's period from sources that gave no walk, such as one without a line. It would repeat their alerts.</summary>
    public void RemoveIdleSources(ImportedFile file)
    {
        HashSet<string> idle =
        [
            .. new SourceTable(session, home.Name, SourceName.Of(home, file.Kind)).Others()
                .Where(other => !other.Value && SourceName.KindOf(other.Key) == file.Kind).Select(other => other.Key),
        ];
        InSteps(idle.Count == 0 ? [] : file.Stretches, step => RemoveInputs(step, (source, _) => idle.Contains(source)));
    }

    private void InSteps(IEnumerable<TimeRange> ranges, Action<TimeRange> remove)
    {
        foreach (TimeRange step in ranges.SelectMany(Steps))
        {
            session.InTransaction(() =>
            {
                session.Lock(home.Name);
                remove(step);
                return 0;
            });
        }
    }

    private void RemoveWalks(TimeRange range, Func<Walk, bool> unwanted)
    {
        Walk[] walks = [.. _walks.Read(range).Select(stored => stored.Walk).Where(unwanted)];
        _walks.Change(walks, [], "");
        Walks += walks.Length;
    }

    private void RemoveInputs(TimeRange range, Func<string, Input, bool> unwanted)
    {
        List<InputHour> changed =
        [
            .. InputTable.Read(session, home.Name, range)
                .Where(hour => hour.Inputs.RemoveAll(row => range.Contains(row.UtcMs) && unwanted(hour.Source, row)) > 0),
        ];
        InputTable.Write(session, home.Name, changed);
        foreach (string source in changed.Select(hour => hour.Source).Distinct())
        {
            new SourceTable(session, home.Name, source).NoteChange(range.FromUtcMs);
            ImportAlertTable.Replace(session, home.Name, source, range, []);
        }
    }
}
