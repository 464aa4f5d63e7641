using Gait.Analysis.Common;
using NodaTime;

namespace Gait.Analysis.Transitions;

/// <summary>Daily speed from the time taken between rooms, after Rana et al. 2016.</summary>
internal static class TransitionAnalysis
{
    public const int LeastDays = 15;

    /// <summary>The paper finds that about 100 days suffice (its figure 8).</summary>
    public const int EnoughDays = 100;

    private const int RareTransitions = 50;

    /// <summary>The solver's work grows with the square of the days.</summary>
    private const int MostDays = 240;

    /// <summary>Twenty sensors without rooms make hundreds of pairs, and the rarer ones have the noisier features.</summary>
    private const int MostPairs = 40;

    /// <summary>Trains on the line's walks, and estimates every day that the room sensors saw.</summary>
    public static TransitionsResult Train(Observations observations, ModelStore? store = null)
    {
        Dictionary<string, string> rooms = TransitionTimes.RoomsOf(observations.Home);
        PairSeries[] seen = TransitionTimes.Of(observations, rooms);
        PairSeries[] frequent = [.. seen.Where(IsFrequent).Take(MostPairs)];
        var targets = LineTargets.Of(observations, EnoughDays);
        TransitionsResult result = Describe(seen) with { OutlierWalks = targets.OutlierWalks };

        // A day that is still under way has no mean yet.
        LocalDate? today = observations.History is { HasGateway: true, ReadUtcMs: { } nowMs } ? observations.Calendar.DateOf(nowMs) : null;
        LineDay[] shared = [.. targets.Days.Where(day => day.Date != today && frequent.Any(pair => pair.Days.ContainsKey(day.Date)))];
        LineDay[] days = Thin(shared);
        if (!frequent.Any(pair => PairTrainer.CanTrain(pair, days, LeastDays)))
        {
            return result with { Lacks = [WhyUntrained(seen, shared)] };
        }

        var training = Training.Of(frequent, days, shared, store);
        var model = new TransitionModel(
            TransitionModel.CurrentVersion, observations.Home.Name, days[0].Date, days[^1].Date, training.Validation, rooms, training.Models);
        result = Estimate(model, seen, result);
        return result with
        {
            Pairs = [.. result.Pairs.Select(pair => Score(pair, training))],
            LineError = days.Average(day => day.ErrorVariance) is { } variance ? Math.Sqrt(variance) : null,
            Features = training.Features,
            LearningCurve = training.LearningCurve,
        };
    }

    /// <summary>Estimates with a saved model. It needs no walks.</summary>
    public static TransitionsResult Apply(TransitionModel model, Observations observations)
    {
        PairSeries[] seen = TransitionTimes.Of(observations, model.Rooms);
        return Estimate(model, seen, Describe(seen));
    }

    private static bool IsFrequent(PairSeries pair) => pair.Transitions > RareTransitions;

    private static TransitionsResult Describe(PairSeries[] seen) =>
        new() { Pairs = [.. seen.Where(IsFrequent).Select(PairSummary.Of)], RarePairs = seen.Count(pair => !IsFrequent(pair)) };

    /// <summary>Spreads the training days evenly over a long record.</summary>
    private static LineDay[] Thin(LineDay[] days) =>
        days.Length <= MostDays
            ? days
            : [.. Enumerable.Range(0, MostDays).Select(i => days[i * (days.Length - 1) / (MostDays - 1)])];

    private static TransitionsResult Estimate(TransitionModel model, PairSeries[] seen, TransitionsResult result)
    {
        result = result with { Model = model };
        if (!model.Validation.BeatsGuessing)
        {
            const string Lack = "Transition times predict the line's daily speed little or no better than guessing its mean, "
                + "so none is estimated. Training needs more walks a day, or a period in which the speed varies more.";
            return result with { Lacks = [Lack] };
        }

        SpeedEstimate[] estimates = Ensemble.Estimate(model.Pairs, seen);
        string none = $"No day has {TransitionTimes.LeastPerDay} transitions of a room pair that the model knows.";
        PairSummary Alone(PairSummary pair) =>
            model.Pairs.FirstOrDefault(one => (one.From, one.To) == (pair.From, pair.To)) is { } own
                ? pair with
                {
                    Estimates = Ensemble.Estimate([own], seen),
                    ShareOfChange = Math.Max(0, 1 - Math.Pow(own.Error / model.Validation.GuessError, 2)),
                }
                : pair;
        return result with { Pairs = [.. result.Pairs.Select(Alone)], Estimates = estimates, Lacks = estimates.Length == 0 ? [none] : [] };
    }

    private static PairSummary Score(PairSummary pair, Training training) =>
        Array.Find(training.Scores, score => score.Pair == new RoomPair(pair.From, pair.To)) is { } own
            ? pair with { Feature = own.Feature, Validation = own.Validation }
            : pair;

    private static string WhyUntrained(PairSeries[] seen, LineDay[] days)
    {
        if (!seen.Any(IsFrequent))
        {
            int most = seen.Select(pair => pair.Transitions).DefaultIfEmpty().Max();
            return $"A room pair needs more than {RareTransitions} transitions between sensors that are not part of the line, "
                + $"and the most frequent has {most}.";
        }

        int shared = seen.Where(IsFrequent).Max(pair => days.Count(day => pair.Days.ContainsKey(day.Date)));
        return $"Training needs at least {LeastDays} days with both walks on the line and {TransitionTimes.LeastPerDay} "
            + $"transitions of one room pair, and this home has {shared}.";
    }
}
