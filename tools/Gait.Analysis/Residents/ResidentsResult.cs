using Gait.Analysis.Common;
using Gait.Analysis.Walkers;
using NodaTime;

namespace Gait.Analysis.Residents;

internal enum AttributionMethod
{
    Tags,
    Speeds,
}

/// <summary>A <see cref="Household"/> as `gait analyze residents` shows it: each walk's weights, and each resident's percentiles.</summary>
internal sealed record ResidentsResult(AttributionMethod Method) : IAnalysisResult
{
    private const int WindowDays = 7;
    private const double LeastWeightInDay = 0.5;

    /// <summary>Empty where nobody could be told apart.</summary>
    public IReadOnlyList<ResidentSpeeds> Residents { get; init; } = [];

    /// <summary>The walks that were given to nobody.</summary>
    public int Unattributed { get; init; }

    /// <summary>Without tags, the verdict on the recording.</summary>
    public IReadOnlyList<SpeedSplit> Periods { get; init; } = [];

    public IReadOnlyList<AttributedWalk> Walks { get; init; } = [];

    public IReadOnlyList<string> Lacks { get; init; } = [];

    /// <param name="everyone">The walks that the household was worked out from.</param>
    /// <param name="household">Whose each was.</param>
    public static ResidentsResult Of(Observations everyone, Household household)
    {
        IReadOnlyList<UsableWalk> walks = everyone.Walks;
        var result = new ResidentsResult(household.IsByTags ? AttributionMethod.Tags : AttributionMethod.Speeds);
        if (walks.Count == 0)
        {
            return result with { Lacks = ["Telling residents apart needs walks under a sensor line, and there are none."] };
        }

        HomeResident[] named = [.. household.Residents.Where(resident => resident.Name is not null)];
        ResidentSpeeds[] residents = [.. named.Select(resident => SpeedsOf(resident, walks))];
        AttributedWalk[] attributed =
            named.Length == 0 ? [] : [.. walks.Select((walk, i) => Attributed(walk, Array.ConvertAll(named, one => one.Weights[i])))];
        double[] sureness =
            [.. attributed.Where(walk => walk.Weights.Count > 0 && walk.Weights.Sum() > 0).Select(walk => walk.Weights.Max())];
        var split = new SpeedSplit(walks[0].Date, walks[^1].Date, walks.Count)
        {
            WhyNot = named.Length > 0 ? null : household.WhyOne ?? "the second walker did not stay",
            SlowerMean = residents.FirstOrDefault()?.Overall?.Mean,
            FasterMean = residents.LastOrDefault()?.Overall?.Mean,
            ExpectedAccuracy = sureness.Length > 0 ? sureness.Average() : null,
        };
        IEnumerable<string> tooFew = residents
            .Where(resident => resident.Days.Count == 0)
            .Select(one => $"Percentiles for \"{one.Name}\" need {WeightedSpeeds.FewestWalks} of their walks within seven days.");
        string[] notApart = household.IsByTags || split.ToldApart ? [] : [$"Two residents cannot be told apart by speed: {split.WhyNot}."];
        return result with
        {
            Residents = residents,
            Unattributed = walks.Count - sureness.Length,
            Periods = household.IsByTags ? [] : [split],
            Walks = attributed,
            Lacks = [.. household.Lacks, .. notApart, .. tooFew],
        };
    }

    // A walk that was most likely company's goes to nobody, and any other is shared among the residents.
    private static AttributedWalk Attributed(UsableWalk walk, double[] weights)
    {
        double sum = weights.Sum();
        return new(
            Instant.FromUnixTimeMilliseconds(walk.UtcMs), walk.Speed, Array.ConvertAll(weights, weight => sum > 0.5 ? weight / sum : 0));
    }

    private static ResidentSpeeds SpeedsOf(HomeResident resident, IReadOnlyList<UsableWalk> walks)
    {
        ILookup<LocalDate, (double Speed, double Weight)> byDate =
            walks.Index().ToLookup(walk => walk.Item.Date, walk => (walk.Item.Speed, resident.Weights[walk.Index]));
        List<ResidentWeek> days = [];
        foreach (var day in byDate.Where(day => day.Sum(walk => walk.Weight) >= LeastWeightInDay))
        {
            if (WeightedSpeeds.Of(Enumerable.Range(0, WindowDays).SelectMany(back => byDate[day.Key.PlusDays(-back)])) is { } week)
            {
                days.Add(new ResidentWeek(day.Key, week.Walks, week.P20, week.P50, week.P80));
            }
        }

        return new ResidentSpeeds(resident.Name!, WeightedSpeeds.Of(byDate.SelectMany(day => day)), days);
    }
}

/// <param name="Name">The tag's name, or "slower" or "faster".</param>
/// <param name="Overall">Over the whole recording; null with too few walks.</param>
/// <param name="Days">Only the days on which this resident walked, so an absence is a gap.</param>
internal sealed record ResidentSpeeds(string Name, WeightedSpeeds? Overall, IReadOnlyList<ResidentWeek> Days);

/// <summary>A resident's weighted speeds in m/s, over the seven days that end on <paramref name="Date"/>.</summary>
internal sealed record ResidentWeek(LocalDate Date, double Walks, double P20, double P50, double P80);

/// <param name="Time">The first firing.</param>
/// <param name="Speed">In m/s.</param>
/// <param name="Weights">In the order of the residents. They add up to 1, or are all 0.</param>
internal sealed record AttributedWalk(Instant Time, double Speed, IReadOnlyList<double> Weights);

/// <summary>Whether the speeds told two residents apart. Its figures are given only where they did.</summary>
/// <param name="From">The first day.</param>
/// <param name="To">The last day.</param>
/// <param name="N">The walks.</param>
internal sealed record SpeedSplit(LocalDate From, LocalDate To, int N)
{
    public bool ToldApart => WhyNot is null;

    public string? WhyNot { get; init; }

    /// <summary>In m/s.</summary>
    public double? SlowerMean { get; init; }

    public double? FasterMean { get; init; }

    /// <summary>The share of walks that are expected to go to the right one of the two.</summary>
    public double? ExpectedAccuracy { get; init; }
}
