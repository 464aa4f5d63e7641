using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>
/// Finds the home's sensor that a log names: by id, then by id in any case or Unicode form, then by address. Counts the strangers.
/// </summary>
internal sealed class SensorNames
{
    private const string Strangers = "of sensors that are not in the home file";

    private readonly Dictionary<string, Sensor> _exact;
    private readonly Dictionary<string, Sensor> _loose = new(StringComparer.OrdinalIgnoreCase);
    private readonly SortedSet<string> _strangers = new(StringComparer.Ordinal);

    public SensorNames(IReadOnlyList<Sensor> sensors)
    {
        _exact = sensors.ToDictionary(sensor => sensor.Id, StringComparer.Ordinal);
        foreach (Sensor sensor in sensors)
        {
            _loose.TryAdd(NameKey.Of(sensor.Id), sensor);
        }

        foreach (Sensor sensor in sensors.Where(sensor => sensor.Source is not null))
        {
            _loose.TryAdd(sensor.Source!, sensor);
        }
    }

    /// <summary>The ids, in both Unicode forms.</summary>
    public IEnumerable<string> Spellings => _exact.Keys.Union(_loose.Keys);

    /// <summary>Null for a name that the home file lacks. Apostrophes around a name, as an export puts before -1, do not count.</summary>
    public Sensor? Find(string name) => _exact.GetValueOrDefault(name) ?? _loose.GetValueOrDefault(NameKey.Of(name))
        ?? (name is ['\'', ..] ? _exact.GetValueOrDefault(name.Trim('\'')) : null);

    public void CountStranger(string name, RowTally tally)
    {
        tally.Count(Strangers);
        if (_strangers.Count <= Excerpt.MaxListed)
        {
            _strangers.Add(name);
        }
    }

    public void Summarise(RowTally tally)
    {
        if (tally.Reasons.TryGetValue(Strangers, out long rows))
        {
            tally.Warn($"skipped {rows} row(s) {Strangers}: {Excerpt.List(_strangers)}. Add those that you need.");
        }
    }
}
