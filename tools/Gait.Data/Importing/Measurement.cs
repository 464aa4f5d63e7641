using Gait.Data.Reading;
using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Data.Storage.Imports;
using Gait.Gateway.Replaying;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>
/// Runs a source's stored inputs through the firmware as one recording, and makes its stored walks and alerts what that gives.
/// </summary>
/// <remarks>
/// The firmware keeps much in memory alone, so only a replay from a start of the board is exact. The board is therefore restarted
/// about twice a year, at points that depend on the inputs alone, and its flash is kept. A later file is replayed from the last one.
/// </remarks>
internal sealed class Measurement(Session session, Home home, string source, ReplayResults results)
{
    public const long RestartAfterMs = 183 * LocalCalendar.DayMs;

    private const int RestartAfterInputs = 2_000_000;

    /// <summary>A restart waits for a pause in which the board has finished all that it had.</summary>
    private const long PauseMs = 720_000;

    /// <summary>A walk or an alert may be dated a little before the input that brought it.</summary>
    private const long LeadMs = 60_000;

    private readonly SourceTable _table = new(session, home.Name, source);
    private readonly bool _isCapture = SourceName.KindOf(source) == RecordingKind.Capture;
    private readonly Queue<PublishedMessage> _published = [];

    /// <summary>Is told the time that the replay has reached, and may stop it by throwing.</summary>
    public Action<long> Reached { get; init; } = _ => { };

    /// <summary>Measures the span, and all that follows a change of the inputs.</summary>
    public void Run(TimeRange span)
    {
        for (long? fromMs = span.FromUtcMs; fromMs is { } atMs;)
        {
            (long revision, long? dueMs) = _table.State();
            (long startMs, byte[]? flash) = _table.RestartBefore(Math.Min(atMs, dueMs ?? atMs));
            Leg leg = Replayed(startMs, flash);

            // Where another import has changed the inputs meanwhile, this leg is replayed again.
            if (session.InTransaction(() => Store(leg, startMs, revision)))
            {
                fromMs = dueMs is not null || leg.Next?.UtcMs < span.UntilUtcMs ? leg.Next?.UtcMs : null;
            }
        }
    }

    private Leg Replayed(long startMs, byte[]? flash)
    {
        var leg = new Leg(new AlertWatch(home, hasReceiver: _isCapture));
        var run = new ReplayRun(home, _published.Enqueue, flash);
        long? nextMs = null;
        IEnumerable<Input> UntilRestart()
        {
            (long? firstMs, long lastMs, int count) = (null, 0, 0);
            foreach (InputHour hour in InputTable.Read(session, home.Name, Period.All with { FromUtcMs = startMs }).Where(hour => hour.Source == source))
            {
                Reached(hour.HourMs);
                foreach (Input input in hour.Inputs.Where(input => input.UtcMs >= startMs))
                {
                    firstMs ??= input.UtcMs;
                    if ((input.UtcMs - firstMs >= RestartAfterMs || ++count > RestartAfterInputs) && input.UtcMs - lastMs >= PauseMs)
                    {
                        nextMs = input.UtcMs;
                        yield break;
                    }

                    lastMs = input.UtcMs;
                    yield return input;
                    TakePublished(leg);
                }
            }
        }

        if (_isCapture)
        {
            Replay.Capture(run, UntilRestart().Select(input => new SerialRead(input.UtcMs, input.Data)));
        }
        else
        {
            Replay.Firings(run, home, UntilRestart().Select(input => input.ToFiring()));
        }

        TakePublished(leg);
        results.StoreHeard();
        leg.Next = nextMs is { } restartMs ? (restartMs, run.Stop()) : null;
        _published.Clear();
        return leg;
    }

    // The database is written between inputs, never from inside the firmware, which would take a failure for a fault of its own.
    private void TakePublished(Leg leg)
    {
        while (_published.TryDequeue(out PublishedMessage? message))
        {
            _ = Topics.TryParse(message.Topic, out _, out string? name);
            if (name == Topics.Walk)
            {
                leg.Walks.Add(Payloads.Walk(message.Payload));
            }
            else if (name == Topics.Health)
            {
                leg.Alerts.See(message.Payload);
            }
            else if (name == Topics.Events && _isCapture)
            {
                results.Hear(Payloads.Events(message.Payload).Firings);
            }
        }
    }

    private bool Store(Leg leg, long startMs, long revision)
    {
        session.Lock(home.Name);
        if (_table.State().Revision != revision)
        {
            return false;
        }

        var range = new TimeRange(startMs - LeadMs, leg.Next?.UtcMs - LeadMs ?? Period.All.UntilUtcMs);
        WalkUpdate.Apply(session, home.Name, source, range, leg.Walks, results);
        List<RaisedAlert> alerts = leg.Alerts.Raised(leg.Next?.UtcMs);
        ImportAlertTable.Replace(session, home.Name, source, range, alerts);
        results.Raised(alerts);
        _table.NoteMeasured(startMs, leg.Next);
        return true;
    }

    /// <summary>What the board gave between two restarts.</summary>
    private sealed record Leg(AlertWatch Alerts)
    {
        public List<Walk> Walks { get; } = [];

        public (long UtcMs, byte[] Flash)? Next { get; set; }
    }
}
