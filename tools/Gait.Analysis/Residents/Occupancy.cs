using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Model.Tags;

namespace Gait.Analysis.Residents;

/// <summary>How much each of the four states is used, judged as in the paper by the firings in its rooms.</summary>
internal static class Occupancy
{
    // Half of the result is an even share, so that a state without a room sensor stays possible.
    private const double EvenShare = 0.5;

    /// <returns>A probability for each state; even where the calibration walk names no room.</returns>
    public static double[] Of(Observations observations, TagCalibration calibration)
    {
        double[] shares = [.. Enumerable.Repeat(1.0 / SignalModel.States, SignalModel.States)];
        ILookup<string, TagState> rooms = calibration.Samples
            .Where(sample => sample.Room != "")
            .ToLookup(sample => sample.Room, sample => sample.State, StringComparer.OrdinalIgnoreCase);
        if (rooms.Count == 0)
        {
            return shares;
        }

        Dictionary<string, int> firings = new(observations.Firings.CountBy((Firing firing) => firing.Sensor));
        double[] counts = new double[SignalModel.States];
        foreach (Sensor sensor in observations.Home.Sensors.Where(sensor => sensor.Kind == SensorKind.Motion))
        {
            bool onLine = observations.Home.Line?.Sensors.Contains(sensor.Id) == true;
            TagState[] states = onLine ? [TagState.Test] : [.. rooms[sensor.Room ?? ""].Distinct().DefaultIfEmpty(TagState.Other)];
            foreach (TagState state in states)
            {
                counts[(int)state] += (double)firings.GetValueOrDefault(sensor.Id) / states.Length;
            }
        }

        double total = counts.Sum();
        return total == 0 ? shares : [.. shares.Zip(counts, (even, count) => (EvenShare * even) + ((1 - EvenShare) * count / total))];
    }
}
