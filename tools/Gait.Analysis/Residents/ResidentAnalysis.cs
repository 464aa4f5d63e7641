using Gait.Analysis.Common;
using Gait.Model.Tags;
using NodaTime;

namespace Gait.Analysis.Residents;

/// <summary>Each resident's speeds in a home that two or more people share.</summary>
internal static class ResidentAnalysis
{
    private const int WindowDays = 7;
    private const double LeastWeightInDay = 0.5;

    /// <param name="observations">The home's data.</param>
    /// <param name="tags">Null to judge by speed alone.</param>
    public static ResidentsResult Run(Observations observations, TagData? tags = null)
    {
        (Attribution attribution, List<SpeedSplit> splits) =
            tags is null ? SpeedAttribution.Run(observations) : (TagAttribution.Run(observations, tags), []);
        IReadOnlyList<UsableWalk> walks = observations.Walks;
        var result = new ResidentsResult(tags is null ? AttributionMethod.Speeds : AttributionMethod.Tags);
        if (walks.Count == 0)
        {
            return result with { Lacks = ["Telling residents apart needs walks under a sensor line, and there are none."] };
        }

        ResidentSpeeds[] residents =
            [.. attribution.Names.Select((name, i) => SpeedsOf(name, walks, walk => attribution.Weights[walk][i]))];
        IEnumerable<string> tooFew = residents
            .Where(resident => resident.Days.Count == 0)
            .Select(one => $"Percentiles for \"{one.Name}\" need {WeightedSpeeds.FewestWalks} of their walks within seven days.");
        return result with
        {
            Residents = residents,
            Unattributed = attribution.Weights.Count(weights => weights.Sum() == 0),
            Periods = splits,
            Walks = residents.Length == 0 ? [] : [.. walks.Zip(attribution.Weights, Attributed)],
            Lacks = [.. attribution.Lacks, .. tooFew],
        };
    }

    private static AttributedWalk Attributed(UsableWalk walk, double[] weights) =>
        new(Instant.FromUnixTimeMilliseconds(walk.UtcMs), walk.Speed, weights);

    private static ResidentSpeeds SpeedsOf(string name, IReadOnlyList<UsableWalk> walks, Func<int, double> weightOf)
    {
        ILookup<LocalDate, (double Speed, double Weight)> byDate =
            walks.Index().ToLookup(walk => walk.Item.Date, walk => (walk.Item.Speed, weightOf(walk.Index)));
        List<ResidentWeek> days = [];
        foreach (var day in byDate.Where(day => day.Sum(walk => walk.Weight) >= LeastWeightInDay))
        {
            if (WeightedSpeeds.Of(Enumerable.Range(0, WindowDays).SelectMany(back => byDate[day.Key.PlusDays(-back)])) is { } week)
            {
                days.Add(new ResidentWeek(day.Key, week.Walks, week.P20, week.P50, week.P80));
            }
        }

        return new ResidentSpeeds(name, WeightedSpeeds.Of(byDate.SelectMany(day => day)), days);
    }
}
