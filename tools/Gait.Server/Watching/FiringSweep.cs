using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model.Time;

namespace Gait.Server.Watching;

/// <summary>Drops every home's old firings, at the start and then once a day.</summary>
internal sealed class FiringSweep(ServiceOptions options, int keepDays) : IJob
{
    // Leaves a SQLite file to the collector between two steps.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public string Name => "Dropping old firings";

    public TimeSpan Step(Database database, CancellationToken stop)
    {
        long beforeMs = options.NowMs() - (keepDays * LocalCalendar.DayMs);
        long dropped = 0;
        foreach (KnownHome home in database.ListHomes().TakeWhile(_ => !stop.IsCancellationRequested))
        {
            int batches;
            do
            {
                batches = FiringRetention.DropSome(database.Session, home.Home, beforeMs);
                dropped += batches;
            }
            while (batches > 0 && !stop.WaitHandle.WaitOne(Pause));
        }

        if (dropped > 0)
        {
            options.Note($"Dropped {Wording.Number(dropped)} batch(es) of firings that were over {keepDays} days old.");
        }

        return TimeSpan.FromDays(1);
    }
}
