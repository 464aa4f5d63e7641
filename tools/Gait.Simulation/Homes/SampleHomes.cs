using Gait.Model.Homes;

namespace Gait.Simulation.Homes;

/// <summary>Homes to simulate.</summary>
internal static class SampleHomes
{
    /// <summary>The paper's line alone: four sensors 61 cm apart.</summary>
    public static Home Line(string name = "h001")
    {
        Sensor[] line =
        [
            new("line1", "B9", "hall"), new("line2", "B11", "hall"), new("line3", "B13", "hall"), new("line4", "B15", "hall"),
        ];
        return new Home(name, line) { Line = new SensorLine([.. line.Select(sensor => sensor.Id)], [0, 61, 122, 183]) };
    }

    /// <summary>The same line on the recommended board's first free pins, with no radio.</summary>
    public static Home WiredLine(string name = "h001")
    {
        Home home = Line(name);
        int[] pins = [4, 13, 18, 19];
        return home with
        {
            Receiver = ReceiverModel.None,
            Sensors = [.. home.Sensors.Zip(pins, (sensor, pin) => sensor with { Address = null, Pin = pin })],
        };
    }

    /// <summary>The home with only the first so many sensors of its line.</summary>
    public static Home Shortened(Home home, int lineSensors) => home with
    {
        Sensors = [.. home.Sensors.ExceptBy(home.Line!.Sensors.Skip(lineSensors), sensor => sensor.Id)],
        Line = new SensorLine([.. home.Line.Sensors.Take(lineSensors)], [.. home.Line.PositionsCm.Take(lineSensors)]),
    };

    /// <summary>That line in a small flat, whose three room sensors and door switch take the board's other pins.</summary>
    public static Home WiredFlat(string name = "h001")
    {
        Home home = WiredLine(name);
        return home with
        {
            Sensors =
            [
                .. home.Sensors,
                new("bedroom", Room: "bedroom") { Pin = 21 },
                new("bathroom", Room: "bathroom") { Pin = 22 },
                new("living", Room: "living room") { Pin = 23 },
                new("door", Room: "entrance", Kind: SensorKind.Entrance) { Pin = 33 },
            ],
        };
    }

    /// <summary>The line in the hall of a flat, with three room sensors on each side of it and a contact on the front door.</summary>
    public static Home Flat(string name = "h001")
    {
        Home home = Line(name);
        return home with
        {
            Sensors =
            [
                .. home.Sensors,
                new("bedroom", "C9", "bedroom"),
                new("bathroom", "C11", "bathroom"),
                new("landing", "C13", "landing"),
                new("living", "C15", "living room"),
                new("dining", "D9", "dining room"),
                new("kitchen", "D11", "kitchen"),
                new("door", "SEC-D9", "entrance", SensorKind.Entrance),
            ],
        };
    }
}
