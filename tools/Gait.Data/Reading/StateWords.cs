using System.Text.RegularExpressions;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>The words in which logs give a sensor's state.</summary>
internal static partial class StateWords
{
    private static readonly Dictionary<string, LoggedState> States = new (LoggedState State, string Words)[]
        {
            (LoggedState.On, "on,1,true,yes,motion,detected,active,occupied,started"),
            (LoggedState.Off, "off,0,false,no,not detected,clear,cleared,inactive,unoccupied,stopped,ended"),
            (LoggedState.Open, "open,opened"),
            (LoggedState.Closed, "close,closed"),
            (LoggedState.Present, "present"),
            (LoggedState.Absent, "absent"),
            (LoggedState.Unavailable, "unavailable,unknown"),
        }
        .SelectMany(entry => entry.Words.Split(',').Select(word => KeyValuePair.Create(word, entry.State)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>Words that may stand before a state, as in "Motion stopped" and "door_open".</summary>
    private static readonly string[] Subjects = ["motion", "movement", "occupancy", "presence", "door", "window", "contact"];

    public static LoggedState Of(string cell)
    {
        if (States.TryGetValue(cell, out LoggedState state))
        {
            return state;
        }

        // A column with gaps comes out of pandas as 1.0 and 0.0.
        if (Numbers.TryParse(cell, out double number))
        {
            return number == 1 ? LoggedState.On : number == 0 ? LoggedState.Off : LoggedState.Unknown;
        }

        if (Change().Match(cell) is { Success: true } change)
        {
            return Of(change.Groups["new"].Value);
        }

        if (cell.Split([' ', '_'], 2) is not [string first, string rest])
        {
            return LoggedState.Unknown;
        }

        if (Subjects.Contains(first, StringComparer.OrdinalIgnoreCase))
        {
            return rest.Trim().ToUpperInvariant() switch
            {
                "START" => LoggedState.On,
                "STOP" or "END" => LoggedState.Off,
                _ => States.GetValueOrDefault(rest.Trim().Replace('_', ' '), LoggedState.Unknown),
            };
        }

        if (first.Equals("no", StringComparison.OrdinalIgnoreCase))
        {
            return Subjects.Any(subject => rest.StartsWith(subject, StringComparison.OrdinalIgnoreCase)) ? LoggedState.Off : LoggedState.Unknown;
        }

        // CASAS puts its labels after the state, with spaces between. After a vaguer word, the rest might turn the meaning round,
        // and of two states, as in "OFF / ON", either might be the new one.
        bool isLabelled = cell[first.Length] == ' ' && (IsPlainState(first) || first is "0" or "1");
        return isLabelled && !SecondState().IsMatch(rest) ? Of(first) : LoggedState.Unknown;
    }

    public static bool IsState(string cell) => Of(cell) != LoggedState.Unknown;

    /// <summary>Whether the cell is a state that any program's log may have too, so that it needs a subject or a header.</summary>
    public static bool IsVerb(string cell) => cell.ToUpperInvariant() is "STARTED" or "STOPPED" or "ENDED";

    /// <summary>Whether the cell is a word that could hardly be anything but a state. "Motion" may be a sensor's type, and 1 its id.</summary>
    public static bool IsPlainState(string cell) => PlainState().IsMatch(cell);

    /// <summary>Whether the cell is what stands between an old state and a new one.</summary>
    public static bool IsArrow(string cell) => cell is "to" or "TO" or "To" or ">" or "->" or "=>" or "-->" or "\u2192";

    [GeneratedRegex("^(?:on|off|open|opened|closed?|present|absent|true|false)(?: |$)", RegexOptions.IgnoreCase)]
    private static partial Regex PlainState();

    [GeneratedRegex(@"^\W*(?:on|off|open|opened|closed?|present|absent|true|false)\W*$", RegexOptions.IgnoreCase)]
    private static partial Regex SecondState();

    [GeneratedRegex(@"^(?:(?:.* )?from )?\S+?(?: to | ?(?:-{0,2}>|=>|\u2192) ?)['""]?(?<new>\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex Change();
}

/// <summary>The meaning of an event log's state column.</summary>
internal enum LoggedState
{
    Unknown,

    /// <summary>Motion, or a contact opening.</summary>
    On,

    /// <summary>A motion sensor's timer running out, or a contact closing.</summary>
    Off,

    Open,

    Closed,

    /// <summary>Somebody is there, on a motion sensor. On a contact, CASAS's item is back in its place, which closes it.</summary>
    Present,

    Absent,

    /// <summary>Home Assistant had lost touch with the sensor.</summary>
    Unavailable,
}
