using Gait.Server.Alarms;

namespace Gait.Server.Pages;

internal static class Links
{
    public static string FleetNotices => $"{About("alarms", Alarm.Fleet)}&show=all";

    /// <summary>A page that takes a home's name in its query.</summary>
    public static string About(string page, string home) => $"/{page}?home={Uri.EscapeDataString(home)}";

    /// <summary>The id of the home's row in the table of homes.</summary>
    public static string RowId(string home) => $"home-{Uri.EscapeDataString(home)}";

    /// <summary>A browser would take the names . and .. for steps in the path.</summary>
    public static string Home(string name) => name is "." or ".." ? $"/homes?name={name}" : $"/homes/{Uri.EscapeDataString(name)}";

    public static string Title(string home) => home == Alarm.Fleet ? "The whole fleet" : home;

    /// <summary>The home, and where two people live the one whom the alarm is about.</summary>
    public static string Title(Alarm alarm) => alarm.Resident is null ? Title(alarm.Home) : $"{alarm.Home} ({alarm.Resident})";
}
