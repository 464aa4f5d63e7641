using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Microsoft.Extensions.Logging;

namespace Gait.Server;

/// <summary>
/// Work that the service repeats. All of its progress is in the database, so any step may be the last. Each job has a thread and a
/// connection of its own, so that one that waits holds up no other.
/// </summary>
internal abstract class Job(ServiceOptions options, ILogger log) : Worker
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(3);

    /// <summary>What it does, as the subject of a sentence.</summary>
    public abstract string Name { get; }

    protected ServiceOptions Options => options;

    protected ILogger Log => log;

    // An analysis cannot be interrupted. What a job leaves undone is still due at the next start.
    protected override TimeSpan LongestStop => TimeSpan.FromSeconds(3);

    /// <summary>Does what is due, and returns how long to wait before the next step.</summary>
    public abstract TimeSpan Step(Database database, CancellationToken stop);

    protected override Task RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Repeat(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Outlasts a database that is away. Any other failure ends the service.</summary>
    private void Repeat(CancellationToken stop)
    {
        string? lastFailure = null;
        Database? database = null;
        for (TimeSpan pause = TimeSpan.Zero; stop.Sleep(pause);)
        {
            try
            {
                pause = Step(database ??= Database.Open(options.Db), stop);
                lastFailure = null;
            }
            catch (Exception e) when (e is JobFailedException or BadInputException)
            {
                // Whether a missing or newer database ends the service is for the collector to say.
                if (e.Message != lastFailure)
                {
                    log.LogWarning("{Job} has to wait: {Cause}.", Name, e.Message.TrimEnd('.'));
                }

                (lastFailure, pause) = (e.Message, PauseAfterFailure);
            }

            // A SQLite file is opened for each step, so that no job goes on with one that has been replaced by a backup.
            if (lastFailure is not null || database?.Session is SqliteSession)
            {
                database?.Dispose();
                database = null;
            }
        }

        database?.Dispose();
    }
}

internal static class Pauses
{
    /// <summary>Blocks the thread for the pause. Returns false, and at once, when the service stops.</summary>
    public static bool Sleep(this CancellationToken stop, TimeSpan pause)
    {
        // The token's wait handle is disposed of with the host, which a job that is slow to stop can outlive.
        Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        return !stop.IsCancellationRequested;
    }
}
