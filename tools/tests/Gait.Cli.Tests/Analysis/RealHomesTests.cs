using Gait.Analysis;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Server.Report;
using Gait.Testing;
using NodaTime;

namespace Gait.Cli.Tests.Analysis;

/// <summary>What docs/import.md says of the two CASAS recordings.</summary>
[TestClass]
internal sealed class RealHomesTests
{
    [TestMethod]
    public async Task InHome2ALineSensorFailsAndThePersonDoesNotChange()
    {
        var line = new SensorLine(["M003", "M007", "M008", "M004"], [0, 110, 250, 350]);

        HomeAnalyses analyses = await ImportAsync("casas-home2.json", "casas-home2.txt.gz", line);

        // The guessed positions give the first gap 31% of a forward walk, and it takes 48%, so those walks stay flagged.
        Assert.IsInRange(60, 89, analyses.Daily.Days.Count);
        Assert.IsEmpty(analyses.Daily.Peaks);
        Assert.IsEmpty(analyses.Changes.Changes);

        // M007 last fired during 8 August. The event bears the date of the first walk that lacks it for good.
        Assert.AreEqual(
            new(new LocalDate(2009, 8, 8), EquipmentEventKind.SensorFailed, "M007"), analyses.Changes.Equipment.Single());
        Assert.IsFalse(analyses.Transitions.Validation!.BeatsGuessing);
        Assert.Contains("No lasting change in walking speed has been found", new ReportPage(analyses).ToHtml());
    }

    [TestMethod]
    public async Task Tm000HasTransitionTimesAndNoSpeeds()
    {
        HomeAnalyses analyses = await ImportAsync("casas-tm000.json", "casas-tm000.txt", line: null);

        Assert.HasCount(11, analyses.Transitions.Pairs);
        Assert.IsNull(analyses.Transitions.Validation);
        Assert.IsNull(analyses.Daily.ProcessMean);
        Assert.Contains("The room sensors saw movement on 5 of 7 days", new ReportPage(analyses).ToHtml());
    }

    private static async Task<HomeAnalyses> ImportAsync(string homeFile, string recording, SensorLine? line)
    {
        string log = Repository.SharedData(recording);
        Home home = HomeFile.Load(Repository.PathOf($"docs/examples/{homeFile}")) with { Line = line };
        using var stored = new StoredHome(new(home, [], []));
        (await stored.RunAsync("import", log)).Expect(0);
        using var database = Database.Open(stored.Db);
        return new HomeAnalyses(database.ReadHistory(home));
    }
}
