using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Gait.Simulation.Demo;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Cli.Tests.Gateways;

[TestClass]
internal sealed partial class DemoTests
{
    [TestMethod]
    public async Task ItShowsWalksBesideTheTruthAndReportsTheSlowing()
    {
        using var folder = new TempFolder();

        GaitRun demo = (await GaitRun.OfAsync("demo", "--out", folder.Root)).Expect(0);

        double[] errors = [.. Row().Matches(demo.Out).Select(row => Math.Abs(Number(row, "measured") - Number(row, "true")))];
        Assert.IsGreaterThanOrEqualTo(10, errors.Length, demo.Out);
        Assert.IsLessThan(6, errors.Order().ElementAt(errors.Length / 2), demo.Out);
        Assert.Contains("A simulated resident", await File.ReadAllTextAsync(folder.PathOf("demo.html")));

        GaitRun changes = await GaitRun.OfAsync(
            "analyze", "changes", "--config", folder.PathOf("demo.json"), "--db", folder.PathOf("demo.db"), "--json");
        DateTime slowsFrom = DateTimeOffset.FromUnixTimeMilliseconds(Scripts.StartUtcMs).Date.AddDays(DemoStory.SlowsFromDay);

        JsonElement alarm = Assert.ContainsSingle(JsonElement.Parse(changes.Expect(0).Out).GetProperty("changes").EnumerateArray());
        Assert.IsInRange(slowsFrom, slowsFrom.AddDays(9), alarm.GetProperty("detected").GetDateTime());
        Assert.IsLessThan(0, alarm.GetProperty("size").GetDouble());
    }

    private static double Number(Match row, string column) => double.Parse(row.Groups[column].Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(forward|return) +(?<true>[\d.]+) +(?<measured>[\d.]+)")]
    private static partial Regex Row();
}
