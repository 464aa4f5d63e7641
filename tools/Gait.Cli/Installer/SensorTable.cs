using Gait.Model.Homes;
using Spectre.Console;

namespace Gait.Cli.Installer;

internal static class SensorTable
{
    public static void Print(Terminal terminal, Home home)
    {
        Dictionary<string, double> positionsCm = home.Line?.Sensors.Zip(home.Line.PositionsCm).ToDictionary() ?? [];
        Table table = new Table().Border(TableBorder.Simple).AddColumns("sensor", home.HasPins ? "pin or address" : "address", "place");
        foreach (Sensor sensor in home.Sensors)
        {
            string place = positionsCm.TryGetValue(sensor.Id, out double cm)
                ? $"line, at {cm} cm"
                : sensor.Room ?? HomeWords.Of(sensor.Kind);
            table.AddRow(new Text(sensor.Id), new Text(sensor.Source ?? "to be learned"), new Text(place));
        }

        terminal.Results.Write(table);
    }
}
