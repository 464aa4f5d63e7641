namespace Gait.Cli.Tests;

[TestClass]
internal sealed class UsageTests
{
    [TestMethod]
    public async Task AnUnknownCommandIsWrongUsage()
    {
        GaitRun run = (await GaitRun.OfAsync("stroll")).Expect(2);

        Assert.Contains("stroll", run.Error);
        Assert.AreEqual("", run.Out);
    }

    [TestMethod]
    public async Task AnUnknownMethodGetsOneErrorThatListsTheMethods()
    {
        GaitRun run = (await GaitRun.OfAsync("analyze", "stroll", "--config", "home.json")).Expect(2);

        Assert.StartsWith("error: 'stroll' is not a command. Choose from daily, changes,", run.Error);
        Assert.DoesNotContain("home.json", run.Error);
    }
}
