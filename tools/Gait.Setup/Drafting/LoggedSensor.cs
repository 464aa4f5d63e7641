using System.Text.RegularExpressions;
using Gait.Data.Reading;
using Gait.Model.Homes;

namespace Gait.Setup.Drafting;

/// <summary>What an event log tells of one name in its column of sensors.</summary>
internal sealed partial class LoggedSensor(string name)
{
    private long _states;
    private long _openings;
    private bool _isItem;
    private string? _room;
    private string _description = "";

    public string Name => name;

    public long Rows { get; private set; }

    /// <summary>False for a thermometer, a battery's level and the like, and for a lamp or a switch of Home Assistant.</summary>
    public bool Fires => _states * 2 > Rows && !OtherEntity().IsMatch(name);

    /// <summary>Whether its name or type says that it watches a whole room, as CASAS's MA012, BedroomAArea and MotionArea do.</summary>
    public bool IsArea => AreaName().IsMatch(name) || _description.Contains("MotionArea", StringComparison.Ordinal);

    /// <param name="state">The row's state.</param>
    /// <param name="room">Its cell in the column of rooms; empty without one.</param>
    /// <param name="isRoom">Whether that column is known to hold rooms. Otherwise only the word for a room counts as one.</param>
    /// <param name="cells">All its cells, which may name the sensor's type.</param>
    public void See(LoggedState state, string room, bool isRoom, string[] cells)
    {
        if (state == LoggedState.Unavailable)
        {
            return;
        }

        _description = Rows++ == 0 ? string.Join(' ', cells.Where(cell => cell != name)) : _description;
        _states += state == LoggedState.Unknown ? 0 : 1;
        _openings += state is LoggedState.Open or LoggedState.Closed ? 1 : 0;
        _isItem |= state is LoggedState.Present or LoggedState.Absent && CasasItem().IsMatch(name);
        _room ??= room is "" or "Ignore" or "NA" || room.Any(char.IsControl) || room == name || !(isRoom || RoomWord().IsMatch(room))
            ? null
            : room;
    }

    public Sensor ToSensor()
    {
        // "Door" in a name alone is not enough: CASAS calls the motion sensor above a door BedroomADoor.
        bool isEntity = name.StartsWith("binary_sensor.", StringComparison.Ordinal);
        bool isContact = _isItem || _openings * 4 > _states || ContactType().IsMatch(_description) || Fitting().IsMatch(name)
            || (((isEntity && Opening().IsMatch(name)) || WayOut().IsMatch(name)) && !Motion().IsMatch($"{name} {_description}"));
        SensorKind kind = !isContact ? SensorKind.Motion
            : WayOut().IsMatch($"{name} {_room} {_description}") || Front().IsMatch(name) ? SensorKind.Entrance
            : SensorKind.Contact;
        return new Sensor(name, Room: _room ?? RoomInName(), Kind: kind);
    }

    [GeneratedRegex(@"^(?:light|switch|sensor|fan|automation|input_boolean|update|media_player|script|climate|person)\.")]
    private static partial Regex OtherEntity();

    [GeneratedRegex("^MA[0-9]+$|Area$|(?<![A-Za-z])(?i:area)$")]
    private static partial Regex AreaName();

    [GeneratedRegex("^I[0-9]+$")]
    private static partial Regex CasasItem();

    [GeneratedRegex(@"\b(?:Control4-Door|Magnetic|Contact)\b", RegexOptions.IgnoreCase)]
    private static partial Regex ContactType();

    [GeneratedRegex(@"^(?:front|entrance)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Front();

    [GeneratedRegex(
        "^(?:fridge|refrigerator|freezer|microwave|dishwasher|cupboards?|cabinet|drawer|(?:toilet[ _]?)?flush)$", RegexOptions.IgnoreCase)]
    private static partial Regex Fitting();

    [GeneratedRegex("door|window|contact|opening", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    [GeneratedRegex("motion|occupancy|presence|pir", RegexOptions.IgnoreCase)]
    private static partial Regex Motion();

    [GeneratedRegex(@"(?:front|back|main|outside|entry|entrance|exterior)[ _-]?door", RegexOptions.IgnoreCase)]
    private static partial Regex WayOut();

    // CASAS tells two rooms of one kind apart by a capital, as in BedroomABed.
    [GeneratedRegex(
        "(?<![a-z])(?i:kitchen|bathroom|bedroom|living[ _]?room|dining[ _]?room|hallway|hall|corridor|entryway|office|lounge|garage|laundry"
        + "|study|entry|foyer|den(?![a-z])|toilet(?![ _]?flush)|closet|pantry|basement|porch|work[ _]?area|guest[ _]?room)"
        + "(?:[A-Z](?=[A-Z][a-z]|[^A-Za-z]|$))?")]
    private static partial Regex RoomWord();

    private string? RoomInName() => RoomWord().Match(name) is { Success: true } room ? room.Value.Replace('_', ' ') : null;
}
