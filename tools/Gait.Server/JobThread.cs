using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;

namespace Gait.Server;

/// <summary>Gives a job a thread and a connection of its own, so that one that waits holds up no other.</summary>
internal static class JobThread
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(3);

    /// <summary>Outlasts a database that is away. Any other failure ends the task, and with it the service.</summary>
    public static Task Start(IJob job, ServiceOptions options, CancellationToken stop) =>
        Task.Factory.StartNew(
            () => Repeat(job, options, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Repeat(IJob job, ServiceOptions options, CancellationToken stop)
    {
        string? lastFailure = null;
        Database? database = null;
        for (TimeSpan pause = TimeSpan.Zero; !stop.WaitHandle.WaitOne(pause);)
        {
            try
            {
                pause = job.Step(database ??= Database.Open(options.Db), stop);
                lastFailure = null;
            }
            catch (Exception e) when (e is JobFailedException or BadInputException)
            {
                // Whether a missing or newer database ends the service is for the collector to say.
                if (e.Message != lastFailure)
                {
                    options.Warn($"{job.Name} has to wait: {e.Message.TrimEnd('.')}.");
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
