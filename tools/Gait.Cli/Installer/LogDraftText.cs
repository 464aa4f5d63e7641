using System.Globalization;
using Gait.Model.Homes;
using Gait.Setup.Drafting;

namespace Gait.Cli.Installer;

/// <summary>What `gait init --from-log` prints.</summary>
internal static class LogDraftText
{
    public static void Print(TextWriter output, LogDraft draft, string log, string path)
    {
        IReadOnlyList<Sensor> sensors = draft.Home.Sensors;
        int Count(SensorKind kind) => sensors.Count(sensor => sensor.Kind == kind);
        output.WriteLine(
            $"It has {sensors.Count} sensor(s): {Count(SensorKind.Motion)} of motion, {Count(SensorKind.Contact)} contact(s) and "
            + $"{Count(SensorKind.Entrance)} on a door that leads out. The log tells the room of {sensors.Count(sensor => sensor.Room is not null)}.");
        output.WriteLine("Check each kind and room. The analyses of rooms need `room`, and that of visits a sensor of the kind `entrance`.");
        if (draft.Lines.Count == 0)
        {
            output.WriteLine("No four motion sensors fire one after another often enough to suggest a line.");
        }
        else
        {
            output.WriteLine("The likeliest lines, going by the order in which sensors fire:");
            foreach (LineSuggestion line in draft.Lines)
            {
                output.WriteLine(string.Create(
                    CultureInfo.InvariantCulture,
                    $"  {string.Join(", ", line.Sensors)}: {line.Forward} passes one way and {line.Return} back, of {line.MeanS:0.0} s on average"));
            }
        }

        output.WriteLine(draft.AreaSensors.Count > 0
            ? $"Not suggested, since they watch a whole room: {string.Join(", ", draft.AreaSensors)}."
            : "A sensor that watches a whole room cannot time a walk. Name any such with --area-sensors, for better suggestions.");
        output.WriteLine(
            "The file has no `line`, because a log does not tell where the sensors are. For walking speeds, add one with four sensors "
            + "that stand in a row, and their measured `positionsCm`.");
        output.WriteLine($"Then run: gait import {log} --config {path} --db gait.db");
    }
}
