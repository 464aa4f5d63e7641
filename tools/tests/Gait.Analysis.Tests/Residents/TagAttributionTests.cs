using Gait.Analysis.Common;
using Gait.Analysis.Residents;
using Gait.Model.Records;
using Gait.Model.Tags;
using Gait.Model.Time;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;

namespace Gait.Analysis.Tests.Residents;

[TestClass]
internal sealed class TagAttributionTests
{
    private const long DayMs = LocalCalendar.DayMs;

    private readonly TagData _tags;
    private readonly IReadOnlyList<TaggedWalk> _walks;
    private readonly Observations _observations;

    public TagAttributionTests()
    {
        var home = new TaggedHome(Seed: 2);
        (_walks, IEnumerable<TagSample> samples) = home.Live(14);
        _tags = new TagData(home.Calibrate(), [.. samples]);
        _observations = new Observations(new HomeHistory(SampleHomes.Line(), [.. _walks.Select(walk => walk.Walk)], []));
    }

    [TestMethod]
    public void BeatsJudgingEachSampleAlone()
    {
        ResidentsResult result = Run(_tags);

        double right =
            _walks.Zip(result.Walks).Average(pair => pair.Second.Weights[pair.First.Walker == "Ann" ? 0 : 1] > 0.5 ? 1 : 0);
        Assert.IsGreaterThan(0.9, right);
        foreach (int reach in new[] { 0, 1, 3 })
        {
            string[] alone = SampleAloneAttribution.Walkers(_observations, _tags, reach);
            Assert.IsLessThan(right - 0.03, _walks.Zip(alone).Average(pair => pair.First.Walker == pair.Second ? 1 : 0));
        }
    }

    [TestMethod]
    public void RecoversEachResidentsPercentiles()
    {
        ResidentsResult result = Run(_tags);

        // The 20th and 80th percentiles of a normal distribution lie 0.84 SD from its mean.
        foreach ((ResidentSpeeds resident, double mean) in result.Residents.Zip([0.6, 0.9]))
        {
            Assert.AreEqual(mean - 0.084, resident.Days[^1].P20, 0.035);
            Assert.AreEqual(mean, resident.Days[^1].P50, 0.035);
            Assert.AreEqual(mean + 0.084, resident.Days[^1].P80, 0.035);
            Assert.AreEqual(0.5, resident.Days[^1].Walks / resident.Overall!.Walks, 0.07);
        }

        Assert.IsTrue(result.Walks.All(walk => Math.Round(walk.Weights.Sum(), 9) is 0 or 1));
    }

    [TestMethod]
    public void TheOrderOfTheSamplesDoesNotMatter()
    {
        Attribution forwards = TagAttribution.Run(_observations, _tags);
        Attribution backwards = TagAttribution.Run(_observations, _tags with { Samples = _tags.Samples.Reverse() });

        CollectionAssert.AreEqual(forwards.Weights.SelectMany(w => w).ToArray(), backwards.Weights.SelectMany(w => w).ToArray());
    }

    [TestMethod]
    public void ATagThatIsAwayLeavesAGap()
    {
        bool Away(TagSample sample) => sample.Tag == "Bert" && (sample.UtcMs - Scripts.StartUtcMs + 60_000) / DayMs is 5 or 6;

        ResidentsResult result = Run(_tags with { Samples = _tags.Samples.Where(s => !Away(s)) });

        Assert.HasCount(14, result.Residents[0].Days);
        Assert.IsFalse(result.Residents[1].Days.Any(day => day.Date.Day is 7 or 8));
        Assert.HasCount(12, result.Residents[1].Days);
    }

    [TestMethod]
    public void SamplesFromAnotherTimeAttributeNothingAndSaySo()
    {
        IEnumerable<TagSample> late = _tags.Samples.Select(sample => sample with { UtcMs = sample.UtcMs + (100 * DayMs) });

        ResidentsResult result = Run(_tags with { Samples = late });

        Assert.AreEqual(_walks.Count, result.Unattributed);
        Assert.Contains("clock", result.Lacks[0]);
        Assert.IsTrue(result.Residents.All(resident => resident is { Overall: null, Days: [] }));
    }

    [TestMethod]
    public void ATagsOwnCalibrationComesBeforeTheSharedOne()
    {
        static float[] Weaker(float[] rssi) => [.. rssi.Select(value => value - 15)];
        TagCalibration shared = _tags.Calibration;
        IEnumerable<CalibrationSample> berts =
            shared.Samples.Select(sample => sample with { Tag = "bert", Rssi = Weaker(sample.Rssi) });
        IEnumerable<TagSample> weak = _tags.Samples.Where(s => s.Tag == "Bert").Select(s => s with { Rssi = Weaker(s.Rssi) });
        double Walks(TagCalibration calibration) => TagAttribution.Run(_observations, new TagData(calibration, weak)).Weights
            .Where((_, walk) => _walks[walk].Walker == "Bert")
            .Average(weights => weights[0]);

        Assert.IsGreaterThan(0.85, Walks(shared with { Samples = [.. shared.Samples, .. berts] }));
        Assert.IsLessThan(0.6, Walks(shared));
    }

    [TestMethod]
    public void OccupancyFollowsTheFiringsInTheCalibrationsRooms()
    {
        var calibration = new TagCalibration([], [new("", TagState.Left, "Landing", []), new("", TagState.Right, "living room", [])]);
        string[] fired = ["landing", "landing", "landing", "landing", "line2", "living", "kitchen", "bedroom"];
        var history = new HomeHistory(SampleHomes.Flat(), [], [.. fired.Select((sensor, i) => new Firing(i, sensor))]);

        double[] occupancy = Occupancy.Of(new Observations(history), calibration);

        CollectionAssert.AreEqual(new[] { 6 / 16.0, 3 / 16.0, 3 / 16.0, 4 / 16.0 }, occupancy);
    }

    private ResidentsResult Run(TagData tags) => new HomeAnalyses(_observations.History) { Tags = tags }.Residents;
}
