using Gait.Server.Alarms;

namespace Gait.Server.Pages;

internal static class Links
{
    /// <summary>A browser would take the names . and .. for steps in the path.</summary>
    public static string Home(string name) => name is "." or ".." ? $"/homes?name={name}" : $"/homes/{Uri.EscapeDataString(name)}";

    public static string Title(string home) => home == Alarm.Fleet ? "The whole fleet" : home;

    /// <summary>The home, and where two people live the one whom the alarm is about.</summary>
    public static string Title(Alarm alarm) => alarm.Resident is null ? Title(alarm.Home) : $"{alarm.Home} ({alarm.Resident})";
}
