using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Model.Records;

namespace Gait.Analysis.Transitions;

/// <summary>Gives the text that was kept for a fingerprint of some inputs, or else works it out and keeps it.</summary>
internal delegate string ModelStore(long inputs, Func<string> workOut);

/// <summary>The feature that one room pair's regression uses, and how it did.</summary>
internal sealed record PairScore(RoomPair Pair, Feature Feature, Validation Validation);

/// <summary>All that the regressions give. They take seconds, so it is kept for as long as the days that they learn from stay the same.</summary>
/// <param name="Validation">Of all the pairs together.</param>
/// <param name="Models">Best first.</param>
/// <param name="Scores">One for each pair that could be trained.</param>
/// <param name="Features">The best pair for each feature.</param>
/// <param name="LearningCurve">The error against the number of training days.</param>
internal sealed record Training(
    Validation Validation, PairModel[] Models, PairScore[] Scores, FeatureScore[] Features, LearningPoint[] LearningCurve)
{
    /// <param name="pairs">At least one of them can be trained on <paramref name="days"/>.</param>
    /// <param name="days">The training days.</param>
    /// <param name="shared">All the days that the pairs share with the line, for the learning curve.</param>
    /// <param name="store">Null to train afresh.</param>
    public static Training Of(PairSeries[] pairs, LineDay[] days, LineDay[] shared, ModelStore? store)
    {
        if (store is null)
        {
            return Train(pairs, days, shared);
        }

        long inputs = Packing.Fingerprint(
        [
            typeof(Training).Module.ModuleVersionId,
            .. shared.Select(day => (day.Date.Year, day.Date.DayOfYear, day.Speed)),
            .. pairs.Select(pair => (pair.Pair, Packing.Fingerprint(shared.Select(day => pair.Days.GetValueOrDefault(day.Date))))),
        ]);
        string json = store(inputs, () => JsonSerializer.Serialize(Train(pairs, days, shared), JsonStyle.Compact));
        return JsonSerializer.Deserialize<Training>(json, JsonStyle.Compact)!;
    }

    private static Training Train(PairSeries[] pairs, LineDay[] days, LineDay[] shared)
    {
        PairTrainer[] trainers =
        [
            .. pairs.AsParallel().AsOrdered()
                .Where(pair => PairTrainer.CanTrain(pair, days, TransitionAnalysis.LeastDays))
                .Select(pair => new PairTrainer(pair, days, nested: true)),
        ];
        (PairModel Model, Skill Skill)[] trained = [.. trainers.Select(trainer => trainer.Train())];
        return new Training(
            Validation.Of(Ensemble.CrossValidate(trainers, days)),
            [.. Ensemble.Rank(trained)],
            [.. trainers.Zip(trained, (trainer, own) => new PairScore(trainer.Pair, own.Model.Feature, Validate(trainer, null)))],
            [.. Enum.GetValues<Feature>().Select(feature => BestPair(trainers, feature))],
            [.. Transitions.LearningCurve.Of(pairs, shared)]);
    }

    private static Validation Validate(PairTrainer trainer, Feature? feature) =>
        Validation.Of([.. Enumerable.Range(0, PairTrainer.Folds).SelectMany(fold => trainer.PredictFold(fold, feature))]);

    private static FeatureScore BestPair(PairTrainer[] trainers, Feature feature)
    {
        (RoomPair pair, Validation score) = trainers
            .Select(trainer => (trainer.Pair, Score: Validate(trainer, feature)))
            .MinBy(pair => pair.Score.Error / pair.Score.GuessError);
        return new FeatureScore(feature, pair.From, pair.To, score.Error, score.GuessError);
    }
}
