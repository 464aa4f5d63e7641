using Gait.Formats.Text;

namespace Gait.Formats.Recordings;

/// <summary>The words in which logs give a sensor's state.</summary>
internal static class StateWords
{
    private static readonly Dictionary<string, LoggedState> States = new (LoggedState State, string Words)[]
        {
            (LoggedState.On, "on,1,true,yes,motion,detected,active,occupied"),
            (LoggedState.Off, "off,0,false,no,no motion,no_motion,clear,cleared,inactive,unoccupied"),
            (LoggedState.Open, "open,opened"),
            (LoggedState.Closed, "close,closed"),
            (LoggedState.Present, "present"),
            (LoggedState.Absent, "absent"),
            (LoggedState.Unavailable, "unavailable,unknown"),
        }
        .SelectMany(entry => entry.Words.Split(',').Select(word => KeyValuePair.Create(word, entry.State)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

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

        // CASAS puts its labels after the state, with spaces between.
        return cell.IndexOf(' ') is > 0 and int space ? Of(cell[..space]) : LoggedState.Unknown;
    }

    public static bool IsState(string cell) => Of(cell) != LoggedState.Unknown;

    /// <summary>Whether the cell is a word that could hardly be anything but a state. "Motion" may be a sensor's type, and 1 its id.</summary>
    public static bool IsPlainState(string cell) => cell.ToUpperInvariant().Split(' ')[0]
        is "ON" or "OFF" or "OPEN" or "OPENED" or "CLOSE" or "CLOSED" or "PRESENT" or "ABSENT" or "TRUE" or "FALSE";
}
