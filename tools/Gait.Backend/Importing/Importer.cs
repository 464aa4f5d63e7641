using Gait.Backend.Storage;
using Gait.Desktop.Replaying;
using Gait.Formats;
using Gait.Formats.Homes;
using Gait.Formats.Messages;
using Gait.Formats.Recordings;
using Gait.Formats.Records;

namespace Gait.Backend.Importing;

/// <summary>Streams one file into the database. Logs and captures go through the firmware, as they would have in the home.</summary>
internal sealed class Importer(Database database, Home home, Action<string> warn)
{
    // A capture that starts inside a burst dates that firing by a later copy.
    private const int BurstMs = 600;

    private readonly Queue<PublishedMessage> _published = [];
    private readonly List<Walk> _walks = [];
    private readonly List<Firing> _firings = [];
    private ImportResult _result;
    private bool _fromRadio;
    private string? _line;

    public Action<double>? Progress { get; init; }

    public CancellationToken Cancel { get; init; }

    public ImportResult Import(string path, RecordingKind kind)
    {
        try
        {
            Read(path, kind);
            Flush();
        }
        catch (Exception e) when (e is BadInputException or JobFailedException or IOException or OperationCanceledException)
        {
            if (_result.Walks.Added + _result.Firings.Added > 0)
            {
                warn($"{path}: {_result.Walks.Added} walk(s) and {_result.Firings.Added} firing(s) were stored before the import ended. "
                    + "Importing it again adds only the rest.");
            }

            throw;
        }

        if (_result.Walks.OtherSpeed > 0)
        {
            warn($"{path}: {_result.Walks.OtherSpeed} walk(s) were stored before with another speed, from another file or calibration, "
                + "and keep it. To measure them afresh, import into a new database.");
        }

        if (kind != RecordingKind.WalksCsv && home.Line is null)
        {
            warn($"The home file of {home.Name} has no `line`, so firings were stored and no walks measured.");
        }

        if (kind == RecordingKind.Capture && _result.Firings == default)
        {
            warn($"{path}: no sensor of {home.Name} is heard in it. Check the home file's `receiver` and the sensors' addresses.");
        }

        return _result;
    }

    private void Read(string path, RecordingKind kind)
    {
        _fromRadio = kind == RecordingKind.Capture;
        _line = null;
        switch (kind)
        {
            case RecordingKind.WalksCsv:
                foreach (Walk walk in WalksCsv.Read(path, home, warn, Report))
                {
                    _walks.Add(walk);
                    FlushIfFull();
                }

                break;
            case RecordingKind.Capture:
                Replay.Capture(home, Storing(CaptureFile.Read(path, warn, Report)), _published.Enqueue);
                break;
            default:
                // The log's own firings are stored, exactly as it has them; the firmware adds the walks.
                Replay.Firings(home, Storing(EventLog.Read(path, home, warn, Report), _firings.Add), _published.Enqueue);
                break;
        }

        TakePublished();
    }

    // The database is written between inputs, never from inside the firmware, which would take a failure for a fault of its own.
    private IEnumerable<T> Storing<T>(IEnumerable<T> inputs, Action<T>? keep = null)
    {
        foreach (T input in inputs)
        {
            keep?.Invoke(input);
            yield return input;
            TakePublished();
            FlushIfFull();
        }
    }

    private void TakePublished()
    {
        while (_published.TryDequeue(out PublishedMessage? message))
        {
            _ = Topics.TryParse(message.Topic, out _, out string? name);
            if (name == Topics.Walk)
            {
                _walks.Add(Payloads.Walk(message.Payload));
            }
            else if (name == Topics.Health)
            {
                _line ??= Payloads.Health(message.Payload).Line;
            }
            else if (name == Topics.Events && _fromRadio)
            {
                _firings.AddRange(Payloads.Events(message.Payload).Firings);
            }
        }
    }

    private void Report(double done)
    {
        Cancel.ThrowIfCancellationRequested();
        Progress?.Invoke(done);
    }

    private void FlushIfFull()
    {
        if (_walks.Count >= Database.WalksPerTransaction || _firings.Count >= Database.FiringsPerTransaction)
        {
            Flush();
        }
    }

    private void Flush()
    {
        Cancel.ThrowIfCancellationRequested();
        _result = _result with { Walks = _result.Walks + database.AddWalks(home.Name, _walks, _line) };
        _result = _result with { Firings = _result.Firings + database.AddFirings(home.Name, _firings, _fromRadio ? BurstMs : 0) };
        _walks.Clear();
        _firings.Clear();
    }
}
