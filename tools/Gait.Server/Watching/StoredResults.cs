using Gait.Analysis;
using Gait.Analysis.Transitions;
using Gait.Data.Storage;
using Gait.Data.Storage.Days;
using Gait.Data.Storage.Engines;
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
    public static string Kept(this Database database, Home home, string name, long untilUtcMs, Func<string> workOut) =>
        database.Models(home.Name, name)(Inputs(database, home, untilUtcMs), workOut);

    /// <summary>One place under a name, for a caller that knows the fingerprint of its own inputs.</summary>
    public static ModelStore Models(this Database database, string home, string name) => (inputs, workOut) =>
    {
        Session session = database.Session;
        if (DayTable.Result(session, home, name, inputs) is { } kept)
        {
            return kept;
        }

        // Erasing removes this empty row, so what was worked out from erased records finds no place.
        bool mayKeep = session.TryToKeep(() =>
        {
            session.Lock(home);
            DayTable.ReserveResult(session, home, name);
        });
        string result = workOut();
        _ = mayKeep && session.TryToKeep(() => DayTable.SaveResult(session, home, name, inputs, result));
        return result;
    };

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
