using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>
/// Lays any home's room sensors out along one corridor, in the order of its file: the first half before the line, the rest
/// after it. The sensor nearest the line on each side watches the corridor; the others are in rooms off it.
/// </summary>
internal sealed class FloorPlan
{
    private const double FirstRoomCm = 200;
    private const double NextRoomCm = 250;
    private const double RoomDepthCm = 150;

    public FloorPlan(Home home)
    {
        LineStartCm = home.Line?.PositionsCm[0] ?? 0;
        LineEndCm = home.Line?.PositionsCm[^1] ?? 0;
        string?[] rooms =
        [
            .. home.Sensors
                .Where(sensor => sensor.Kind == SensorKind.Motion && home.Line?.Sensors.Contains(sensor.Id) != true)
                .Select(sensor => sensor.Id),
        ];

        // Each side needs somewhere to go, watched or not.
        Array.Resize(ref rooms, Math.Max(rooms.Length, 2));
        int before = rooms.Length / 2;
        Places = [.. rooms.Select((sensor, i) => i < before ? Lay(sensor, before - 1 - i, -1) : Lay(sensor, i - before, 1))];
        string? door = home.Sensors.FirstOrDefault(sensor => sensor.Kind == SensorKind.Entrance)?.Id;
        Entrance = new Place(door, LineEndCm + FirstRoomCm + (NextRoomCm / 2), RoomDepthCm);
    }

    public double LineStartCm { get; }

    public double LineEndCm { get; }

    /// <summary>In corridor order.</summary>
    public IReadOnlyList<Place> Places { get; }

    public Place Bed => Places[0];

    public Place Entrance { get; }

    public bool CrossesLine(Place from, Place to) => (from.AlongCm < LineStartCm) != (to.AlongCm < LineStartCm);

    private Place Lay(string? sensor, int rank, int side)
    {
        double along = (side < 0 ? LineStartCm : LineEndCm) + (side * (FirstRoomCm + (rank * NextRoomCm)));
        return new Place(sensor, along, rank == 0 ? 0 : RoomDepthCm);
    }
}

/// <summary>Somewhere to be in a simulated home.</summary>
/// <param name="Sensor">The sensor that watches it, if any.</param>
/// <param name="AlongCm">Its position along the corridor, on the line's tape measure.</param>
/// <param name="AsideCm">How far it lies off the corridor. At 0, everyone who goes by is seen.</param>
internal sealed record Place(string? Sensor, double AlongCm, double AsideCm)
{
    public double DistanceCm(Place other) => AsideCm + Math.Abs(AlongCm - other.AlongCm) + other.AsideCm;
}
