namespace Gait.Model.Conditions;

/// <summary>The kinds under which alarms are published. Several kinds of condition share one.</summary>
internal static class AlarmKind
{
    public const string Slowing = "slowing";
    public const string Dip = "dip";
    public const string Silent = "silent";
    public const string FewerWalks = "fewer-walks";
    public const string MoreVariable = "more-variable";
    public const string Household = "household";
    public const string Equipment = "equipment";
    public const string RecordsLost = "records-lost";

    /// <summary>The most pressing first.</summary>
    public static readonly string[] All = [Slowing, Dip, Silent, FewerWalks, MoreVariable, Household, Equipment, RecordsLost];

    public static int Rank(string kind) => Array.IndexOf(All, kind);

    /// <summary>"Fewer walks".</summary>
    public static string Label(string kind) => char.ToUpperInvariant(kind[0]) + kind[1..].Replace('-', ' ');
}
