using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Time;

namespace Gait.Server.Collecting.Reviewing;

/// <summary>
/// Puts an installer's test walks in the diary. Learning and checking both make the gateway listen, and its replies tell when.
/// </summary>
internal static class InstallerVisits
{
    private const string Begun = "A check of the sensors began.";
    private const string Done = "The sensors were checked.";

    /// <summary>How long a check is taken to have lasted when its end is never heard.</summary>
    private const long UsualMs = 15 * 60_000;

    public static void Note(Session session, string name, Reply reply, long nowMs)
    {
        if (reply is not { Ok: true, Detail: "listening" or "no longer listening" })
        {
            return;
        }

        Home home = DiaryTable.HomeOf(session, name);
        var calendar = new LocalCalendar(home.Zone);
        DiaryEntry? begun = DiaryTable.Read(session, name, home.Zone).FindLast(entry =>
            entry is { Who: null, Note: Begun }
                && nowMs - entry.Ranges(calendar).First().UntilUtcMs is > -2 * UsualMs and < LocalCalendar.HourMs);
        bool listens = reply.Detail == "listening";
        if (begun is not null || listens)
        {
            var range = new TimeRange(begun?.Ranges(calendar).First().FromUtcMs ?? nowMs, nowMs + (listens ? UsualMs : 0));
            session.Execute("DELETE FROM diary WHERE home = $1 AND id = $2", name, begun?.Id ?? "");
            DiaryTable.Put(session, name, Diary.TestWalks(home, range) with { Note = listens ? Begun : Done });
        }
    }
}
