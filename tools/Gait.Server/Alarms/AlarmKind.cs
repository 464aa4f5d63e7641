using Gait.Analysis.Changes;

namespace Gait.Server.Alarms;

/// <summary>The kinds of alarm, spelt as they are published.</summary>
internal static class AlarmKind
{
    public const string Slowing = ResidentAlarm.Slowing;
    public const string FewerWalks = ResidentAlarm.FewerWalks;
    public const string MoreVariable = ResidentAlarm.MoreVariable;
    public const string Silent = "silent";
    public const string Equipment = "equipment";
    public const string RecordsLost = "records-lost";

    /// <summary>The most pressing first.</summary>
    public static readonly string[] All = [Slowing, Silent, FewerWalks, MoreVariable, Equipment, RecordsLost];

    public static int Rank(string kind) => Array.IndexOf(All, kind);

    public static bool IsAboutResident(string kind) => kind is Slowing or FewerWalks or MoreVariable;

    /// <summary>"Fewer walks".</summary>
    public static string Label(string kind) => char.ToUpperInvariant(kind[0]) + kind[1..].Replace('-', ' ');
}
