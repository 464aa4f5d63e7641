using System.Globalization;
using Gait.Model.Tags;
using Gait.Model.Text;

namespace Gait.Simulation.Households;

/// <summary>Simulated tag data as the lines of the files that users give.</summary>
internal static class TagCsv
{
    public static IEnumerable<string> Calibration(TagCalibration calibration) => calibration.Samples
        .Select(sample => $"{sample.State.ToString().ToLowerInvariant()},{Cells(sample.Rssi)}")
        .Prepend($"state,{string.Join(',', calibration.Stations)}");

    public static IEnumerable<string> Signals(IEnumerable<TagSample> samples) => samples
        .Select(sample => $"{Timestamps.Format(sample.UtcMs)},{sample.Tag},{Cells(sample.Rssi)}")
        .Prepend($"time,tag,{string.Join(',', TagRadio.Stations)}");

    private static string Cells(float[] rssi) =>
        string.Join(',', rssi.Select(value => float.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture)));
}
