using Gait.Model.Homes;

namespace Gait.Analysis.Visits;

/// <summary>
/// Numbers a home's sensors and rooms. A sensor without a room is a room of its own, but the line's four share one.
/// </summary>
internal sealed class SensorRooms
{
    private readonly Dictionary<string, int> _indexes = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _roomIndexes = new(StringComparer.OrdinalIgnoreCase);
    private readonly IReadOnlyList<Sensor> _sensors;
    private readonly int[] _rooms;

    public SensorRooms(Home home)
    {
        _sensors = home.Sensors;
        _rooms = new int[Count];
        for (int i = 0; i < Count; i++)
        {
            Sensor sensor = _sensors[i];
            bool onLine = home.Line?.Sensors.Contains(sensor.Id) == true;
            string room = !string.IsNullOrWhiteSpace(sensor.Room) ? $"room {sensor.Room.Trim()}" : onLine ? "line" : $"sensor {i}";
            _indexes[sensor.Id] = i;
            _roomIndexes.TryAdd(room, _roomIndexes.Count);
            _rooms[i] = _roomIndexes[room];
        }
    }

    public int Count => _sensors.Count;

    public int RoomCount => _roomIndexes.Count;

    public Sensor this[int sensor] => _sensors[sensor];

    /// <summary>False for a sensor that the home file does not list.</summary>
    public bool TryFind(string id, out int sensor) => _indexes.TryGetValue(id, out sensor);

    public int RoomOf(int sensor) => _rooms[sensor];
}
