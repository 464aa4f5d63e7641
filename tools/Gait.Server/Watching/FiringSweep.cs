using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model.Time;
using Microsoft.Extensions.Logging;

namespace Gait.Server.Watching;

/// <summary>Drops every home's old firings, at the start and then once a day.</summary>
internal sealed class FiringSweep(int keepDays, ServiceOptions options, TimeProvider time, ILogger<FiringSweep> log) : Job(options, log)
{
    // Leaves a SQLite file to the collector between two steps.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public override string Name => "Dropping old firings";

    public override TimeSpan Step(Database database, CancellationToken stop)
    {
        string[] homes = [.. database.ListHomes().Select(home => home.Home)];
        IEnumerable<string> untilStopped = homes.TakeWhile(_ => !stop.IsCancellationRequested);
        if (FiringRetention.OldBeforeMs(database.Session, untilStopped, keepDays, time.NowMs()) is not { } beforeMs)
        {
            return TimeSpan.FromDays(1);
        }

        long dropped = 0;
        foreach (string home in untilStopped)
        {
            int batches;
            do
            {
                batches = FiringRetention.DropSome(database.Session, home, beforeMs);
                dropped += batches;
            }
            while (batches > 0 && stop.Sleep(Pause));
        }

        if (dropped > 0)
        {
            Log.LogInformation("Dropped {Batches} batch(es) of firings that were over {Days} days old.", Wording.Number(dropped), keepDays);
        }

        return TimeSpan.FromDays(1);
    }
}
