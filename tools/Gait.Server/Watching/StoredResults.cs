using Gait.Analysis;
using Gait.Data.Storage;
using Gait.Data.Storage.Days;
using Gait.Model.Homes;
using Gait.Model.Records;

namespace Gait.Server.Watching;

/// <summary>Keeps what was worked out from a home's whole record, for as long as nothing that it rests on changes.</summary>
internal static class StoredResults
{
    /// <param name="database">Where the result is kept, if it may be written.</param>
    /// <param name="home">The home.</param>
    /// <param name="name">Which result it is.</param>
    /// <param name="untilUtcMs">The end of the records that it rests on, which must not lie in the future.</param>
    /// <param name="workOut">Runs only if there is no stored result.</param>
    public static string Kept(this Database database, Home home, string name, long untilUtcMs, Func<string> workOut)
    {
        long inputs = Inputs(database, home, untilUtcMs);
        if (DayTable.Result(database.Session, home.Name, name, inputs) is { } kept)
        {
            return kept;
        }

        string result = workOut();
        database.Session.TryToKeep(() =>
        {
            // What has been erased meanwhile must not come back.
            database.Session.Lock(home.Name);
            if (database.Holds(home.Name) && Inputs(database, home, untilUtcMs) == inputs)
            {
                DayTable.SaveResult(database.Session, home.Name, name, inputs, result);
            }
        });
        return result;
    }

    private static long Inputs(Database database, Home home, long untilUtcMs)
    {
        HomeHistory rest = database.HistoryOf(home, [], []);
        return Packing.Fingerprint(
        [
            typeof(HomeAnalyses).Module.ModuleVersionId,
            typeof(StoredResults).Module.ModuleVersionId,
            untilUtcMs,
            HomeFile.ToJson(home),
            DayRevisions.Before(database.Session, home.Name, untilUtcMs),
            database.HasGateway(home.Name),
            database.CountUndatedWalks(home.Name),
            .. rest.Diary,
            .. rest.LineChangesUtcMs,
            .. rest.Alerts,
        ]);
    }
}
