using Gait.Analysis.Common;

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
    public static TransitionsResult Train(Observations observations)
    {
        Dictionary<string, string> rooms = TransitionTimes.RoomsOf(observations.Home);
        PairSeries[] seen = TransitionTimes.Of(observations, rooms);
        PairSeries[] frequent = [.. seen.Where(IsFrequent).Take(MostPairs)];
        var targets = LineTargets.Of(observations, EnoughDays);
        TransitionsResult result = Describe(seen) with { OutlierWalks = targets.OutlierWalks };

        LineDay[] shared = [.. targets.Days.Where(day => frequent.Any(pair => pair.Days.ContainsKey(day.Date)))];
        LineDay[] days = Thin(shared);
        PairTrainer[] trainers =
        [
            .. frequent.AsParallel().AsOrdered()
                .Where(pair => PairTrainer.CanTrain(pair, days, LeastDays))
                .Select(pair => new PairTrainer(pair, days, nested: true)),
        ];
        if (trainers.Length == 0)
        {
            return result with { Lacks = [WhyUntrained(seen, targets.Days)] };
        }

        (PairModel Model, Skill Skill)[] trained = [.. trainers.Select(trainer => trainer.Train())];
        var model = new TransitionModel(
            TransitionModel.CurrentVersion,
            observations.Home.Name,
            days[0].Date,
            days[^1].Date,
            Validation.Of(Ensemble.CrossValidate(trainers, days)),
            rooms,
            Ensemble.Rank(trained));
        result = Estimate(model, seen, result);
        return result with
        {
            Pairs = [.. result.Pairs.Select(pair => Score(pair, trainers, trained))],
            LineError = days.Average(day => day.ErrorVariance) is { } variance ? Math.Sqrt(variance) : null,
            Features = [.. Enum.GetValues<Feature>().Select(feature => BestPair(trainers, feature))],
            LearningCurve = LearningCurve.Of(frequent, shared),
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

    private static Validation Validate(PairTrainer trainer, Feature? feature) =>
        Validation.Of([.. Enumerable.Range(0, PairTrainer.Folds).SelectMany(fold => trainer.PredictFold(fold, feature))]);

    private static PairSummary Score(PairSummary pair, PairTrainer[] trainers, (PairModel Model, Skill Skill)[] trained)
    {
        int index = Array.FindIndex(trainers, trainer => trainer.Pair == new RoomPair(pair.From, pair.To));
        return index < 0
            ? pair
            : pair with { Feature = trained[index].Model.Feature, Validation = Validate(trainers[index], null) };
    }

    private static FeatureScore BestPair(PairTrainer[] trainers, Feature feature)
    {
        (RoomPair pair, Validation score) = trainers
            .Select(trainer => (trainer.Pair, Score: Validate(trainer, feature)))
            .MinBy(pair => pair.Score.Error / pair.Score.GuessError);
        return new FeatureScore(feature, pair.From, pair.To, score.Error, score.GuessError);
    }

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
