using Gait.Analysis.Common;
using Gait.Analysis.Transitions;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Records;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;

namespace Gait.Analysis.Tests.Transitions;

[TestClass]
internal sealed class TransitionModelTests
{
    private static readonly Resident Varying =
        new() { SpeedCmS = day => 80 + (10 * Math.Sin(2 * Math.PI * day / 30)), MotionsPerDay = 100 };
    private static readonly HomeHistory WithLine = SimulatedHistory.Of(SampleHomes.Flat(), Varying, days: 60, seed: 1);
    private static readonly TransitionsResult Trained = TransitionAnalysis.Train(new Observations(WithLine));
    private static readonly string Fixture = Repository.PathOf("tools/tests/Gait.Analysis.Tests/Transitions/Fixtures/model-v1.json");

    [TestMethod]
    public void TheRegressionHalvesTheErrorOfGuessing()
    {
        Validation score = Trained.Validation!;

        Assert.AreEqual(60, score.Days);
        Assert.IsLessThan(score.GuessError / 2, score.Error);
        Assert.HasCount(6, Trained.Features);
        CollectionAssert.AreEqual((int[])[15, 30], Trained.LearningCurve.Select(point => point.TrainingDays).ToArray());
        Assert.IsLessThan(Trained.LearningCurve[0].Error, Trained.LearningCurve[1].Error);
    }

    [TestMethod]
    public void EachUsefulPairGivesASpeedOfItsOwn()
    {
        HomeHistory later = SimulatedHistory.Of(SampleHomes.Flat(), Varying with { SpeedCmS = _ => 73 }, days: 10, seed: 2);

        PairSummary[] pairs = [.. TransitionAnalysis.Apply(Trained.Model!, new Observations(later)).Pairs.Where(pair => pair.Speed is not null)];

        Assert.IsGreaterThan(Ensemble.PairsPerDay, pairs.DistinctBy(pair => pair.Speed).Count());
        Assert.AreEqual(0.73, pairs.MaxBy(pair => pair.ShareOfChange)!.Speed!.Value, 0.02);
        Assert.IsLessThan(0.015, pairs.Average(pair => Math.Abs(0.8 - (0.07 * pair.ShareOfChange!.Value) - pair.Speed!.Value)));
        Assert.AreEqual(Trained.Model!.Pairs.Count, Trained.Pairs.Count(pair => pair.Estimates.Count > 0));
    }

    [TestMethod]
    public void FewerThanAHundredTrainingDaysAreWarnedOf()
    {
        TransitionModel longer = Trained.Model! with { Validation = Trained.Validation! with { Days = 100 } };

        Assert.Contains("only 60 days", Trained.Warnings.Single());
        Assert.IsEmpty(TransitionAnalysis.Apply(longer, new Observations(WithLine with { Firings = [] })).Warnings);
    }

    [TestMethod]
    public void ASavedModelGoesOnEstimatingWithoutTheLine()
    {
        using var folder = new TempFolder();
        TransitionModel model = ModelFile.Load(folder.Write("model.json", ModelFile.ToJson(Trained.Model!)), WithLine.Home);

        foreach (double speedCmS in (double[])[73, 87])
        {
            IReadOnlyList<SpeedEstimate> days = WithoutLine(model, speedCmS);
            Assert.HasCount(10, days);
            Assert.AreEqual(speedCmS / 100, days.Average(day => day.Speed), 0.03);
        }
    }

    [TestMethod]
    public void ASpeedFarBelowAnyInTrainingReadsAsSlowAndIsMarked()
    {
        IReadOnlyList<SpeedEstimate> days = WithoutLine(Trained.Model!, speedCmS: 40);

        Assert.IsTrue(days.All(day => day.BeyondTraining && day.Speed < 0.73));
    }

    [TestMethod]
    public void UnrelatedSpeedsGiveNoEstimatesAndNoFlatteringError()
    {
        HomeHistory unrelated = WithLine with { Walks = new WalkSeries().Draw(60, seed: 1).Walks };

        TransitionsResult result = TransitionAnalysis.Train(new Observations(unrelated));

        Assert.IsEmpty(result.Estimates);
        Assert.IsGreaterThan(0.97 * result.Validation!.GuessError, result.Validation.Error);
        Assert.Contains("no better than guessing", result.Lacks.Single());
    }

    [TestMethod]
    public void AFoldsOwnSpeedsTakeNoPartInItsPredictions()
    {
        var observations = new Observations(WithLine);
        PairSeries pair = TransitionTimes.Of(observations, TransitionTimes.RoomsOf(WithLine.Home))[0];
        LineDay[] days = LineTargets.Of(observations, enoughDays: 100).Days;
        LineDay[] spoiled = [.. days.Select((day, i) => i % PairTrainer.Folds == 2 ? day with { Speed = 2 - day.Speed } : day)];

        CollectionAssert.AreEqual(Predictions(days, fold: 2), Predictions(spoiled, fold: 2));
        CollectionAssert.AreNotEqual(Predictions(days, fold: 3), Predictions(spoiled, fold: 3));

        double[] Predictions(LineDay[] known, int fold) =>
            [.. new PairTrainer(pair, known, nested: true).PredictFold(fold).Select(day => Math.Round(day.Predicted, 9))];
    }

    [TestMethod]
    public void AModelOfVersionOneStillGivesItsSpeeds()
    {
        PairModel pair = ModelFile.Load(Fixture, SampleHomes.Flat()).Pairs.Single();

        // At 4 s the input is ln(4)/0.25, and the speed 0.8 + 0.1·exp(-0.5·(x - 5)²) - 0.1·exp(-0.5·(x - 6.5)²).
        Assert.AreEqual(0.82280, pair.Predict(new DayFeatures(1, 2, 3, P25: 4, 9, 9)), 1e-5);
    }

    [TestMethod]
    [DataRow("\"version\": 1", "\"version\": 2", "Update gait")]
    [DataRow("\"version\": 1,", "", "no `version`")]
    [DataRow("\"h001\"", "\"h002\"", "trained in home \"h002\"")]
    [DataRow("\"gamma\": 0.5,", "", "$.pairs[0]")]
    [DataRow("\"p25\"", "\"p99\"", "$.pairs[0].feature")]
    [DataRow("\"logSd\": 0.25", "\"logSd\": 0", "damaged")]
    [DataRow("[5, 6.5]", "[5]", "damaged")]
    [DataRow("\"rooms\": {", "\"rooms\": {{", "line 7")]
    public void ADamagedOrForeignModelIsRefusedWithTheCause(string sound, string damaged, string cause)
    {
        using var folder = new TempFolder();
        string path = folder.Write("model.json", File.ReadAllText(Fixture).Replace(sound, damaged, StringComparison.Ordinal));

        Assert.Contains(cause, Assert.ThrowsExactly<BadInputException>(() => ModelFile.Load(path, SampleHomes.Flat())).Message);
    }

    private static IReadOnlyList<SpeedEstimate> WithoutLine(TransitionModel model, double speedCmS)
    {
        HomeHistory later = SimulatedHistory.Of(SampleHomes.Flat(), Varying with { SpeedCmS = _ => speedCmS }, days: 10, seed: 2);
        Home home = later.Home with { Line = null };
        Firing[] firings = [.. later.Firings.Where(firing => !later.Home.Line!.Sensors.Contains(firing.Sensor))];
        return TransitionAnalysis.Apply(model, new Observations(new HomeHistory(home, [], firings))).Estimates;
    }
}
