namespace Gait.Model.Diaries;

/// <summary>What a diary entry is about, and what the analyses do with it.</summary>
/// <param name="Name">The word that users type, and that is stored.</param>
/// <param name="Label">How pages and charts call it.</param>
/// <param name="Effect">A sentence for the person who chooses it.</param>
internal sealed record DiaryKind(string Name, string Label, string Effect)
{
    public static readonly DiaryKind Away =
        new("away", "Away", "Nobody is at home. Those days are left out, and missing walks or quiet sensors raise no alarm.")
        {
            LeavesOut = true,
            Excuses = true,
        };

    public static readonly DiaryKind Guests = new("guests", "Guests", LeftOut) { LeavesOut = true, TakesHours = true };
    public static readonly DiaryKind Staff = new("staff", "Staff", LeftOut) { LeavesOut = true, TakesHours = true };
    public static readonly DiaryKind TestWalks = new("test-walks", "Test walks", LeftOut) { LeavesOut = true, TakesHours = true };

    public static readonly DiaryKind ResidentArrives =
        new("resident-arrives", "A resident arrived", "Two people live here from that day.") { IsOneDay = true };

    public static readonly DiaryKind ResidentLeaves =
        new("resident-leaves", "A resident left", "One person lives here from that day.") { IsOneDay = true };

    public static readonly DiaryKind Moved =
        new("moved", "Moved house", "The line is a new one, so speeds are not compared across the move.")
        {
            LeavesOut = true,
            Excuses = true,
        };

    public static readonly DiaryKind Fall = new("fall", "Fall", Named) { MayExplain = true };
    public static readonly DiaryKind Aid = new("aid", "Walking aid", Named) { MayExplain = true };
    public static readonly DiaryKind Medicine = new("medicine", "Medicine", Named) { MayExplain = true };
    public static readonly DiaryKind Note = new("note", "Note", Named) { MayExplain = true };

    public static readonly DiaryKind Score =
        new("score", "Score", "A named value, such as a timed walk or MMSE, is drawn beside the speeds.") { IsOneDay = true };

    /// <summary>Only the collector writes it.</summary>
    public static readonly DiaryKind Board = new("board", "Board replaced", "It is drawn on the charts.") { IsOneDay = true };

    /// <summary>The dates under `exclude` in the home file. They are read from there, and never stored.</summary>
    public static readonly DiaryKind Excluded =
        new("excluded", "Away or left out", Away.Effect) { LeavesOut = true, Excuses = true };

    private const string LeftOut = "Those days, or the hours given, are left out.";
    private const string Named = "It is drawn on the charts, and named beside a change that follows.";

    /// <summary>The kinds that a person may enter.</summary>
    public static IReadOnlyList<DiaryKind> Typed { get; } =
        [Away, Guests, Staff, TestWalks, ResidentArrives, ResidentLeaves, Moved, Fall, Aid, Medicine, Note, Score];

    /// <summary>Whether the walks and firings of its time are left out.</summary>
    public bool LeavesOut { get; private init; }

    /// <summary>Whether it explains missing walks and quiet sensors.</summary>
    public bool Excuses { get; private init; }

    /// <summary>Whether it is named beside a change that follows.</summary>
    public bool MayExplain { get; private init; }

    public bool TakesHours { get; private init; }

    public bool IsOneDay { get; private init; }

    public static DiaryKind? Find(string name) => Typed.Append(Board).FirstOrDefault(kind => kind.Name == name);

    public override string ToString() => Name;
}
