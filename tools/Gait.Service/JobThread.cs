using Gait.Backend.Storage;
using Gait.Formats;

namespace Gait.Service;

/// <summary>Gives a job a thread and a connection of its own, so that one that waits holds up no other.</summary>
internal static class JobThread
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(3);

    /// <summary>Outlasts a database that is away. Any other failure ends the task, and with it the service.</summary>
    public static Task Start(IJob job, ServiceOptions options, CancellationToken stop) =>
        Task.Factory.StartNew(() => Repeat(job, options, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Repeat(IJob job, ServiceOptions options, CancellationToken stop)
    {
        string? lastFailure = null;
        do
        {
            try
            {
                using var database = Database.Open(options.Db);
                while (!stop.WaitHandle.WaitOne(job.Step(database, stop)))
                {
                    lastFailure = null;
                }
            }
            catch (JobFailedException e)
            {
                if (e.Message != lastFailure)
                {
                    options.Warn($"{job.Name} waits for the {e.Message.TrimEnd('.')}.");
                }

                lastFailure = e.Message;
            }
        }
        while (!stop.WaitHandle.WaitOne(PauseAfterFailure));
    }
}
