using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Testing;
using Microsoft.Playwright;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

/// <summary>Uses the pages of `gait demo --serve` in headless Chromium: the one on PATH, or the one that GAIT_CHROMIUM names.</summary>
[TestClass]
internal sealed class PagesBrowserTests
{
    private const string MarkupName = "\"><img id=stray src=x>&amp; ?%2F";
    private const string MarkupNote = "</textarea><script id=stray>alert(1)</script>\nPhoned the daughter.";
    private const float TimeoutMs = 180_000;

    [TestMethod]
    public async Task ACoordinatorFindsAHomeAndAcknowledgesItsAlarmOnADeskAndOnAPhone()
    {
        string chromium = Environment.GetEnvironmentVariable("GAIT_CHROMIUM") ?? Programs.Find("chromium", "chromium");
        using var folder = new TempFolder();
        await using RunningService service = await RunningService.StartAsync(["demo", "--serve", "--out", folder.Root]);
        await CheckStoriesAsync(service);
        await AddHomesAsync(service, folder.PathOf("demo-fleet.db"));

        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Timeout = TimeoutMs });
        IPage page = await browser.NewPageAsync();
        page.SetDefaultTimeout(TimeoutMs);
        ConcurrentQueue<string> requestsAndMessages = [];
        page.Request += (_, request) => requestsAndMessages.Enqueue(request.Url);
        page.Console += (_, message) => requestsAndMessages.Enqueue(message.Text);
        await page.GotoAsync(service.Link);
        Assert.AreEqual(service.Address.AbsoluteUri, page.Url);

        CollectionAssert.AreEqual(new[] { MarkupName, "birch" }, (await NamesAsync(page))[..2]);
        Assert.HasCount(50, await NamesAsync(page));
        await FollowAsync(page, page.GetByRole(AriaRole.Link, new() { Name = "Next" }));
        Assert.HasCount(8, await NamesAsync(page));
        await FollowAsync(page, page.Locator("th.speed a"));
        Assert.AreEqual("willow", (await NamesAsync(page))[0]);
        await FollowAsync(page, page.Locator("th.speed a"));
        Assert.AreEqual("juniper", (await NamesAsync(page))[0]);

        await page.SetViewportSizeAsync(360, 740);
        await CheckTextAndWidthAsync(page);
        await page.GetByLabel("Name").FillAsync("\"><IMG");
        await page.GetByLabel("Show").SelectOptionAsync("slowing");
        await FollowAsync(page, page.GetByRole(AriaRole.Button, new() { Name = "Apply" }));
        CollectionAssert.AreEqual(new[] { MarkupName }, await NamesAsync(page));
        Assert.Contains("no home file", await page.Locator("tbody").InnerTextAsync());
        await CheckTextAndWidthAsync(page);

        await FollowAsync(page, page.Locator("tbody th a"));
        Assert.Contains(MarkupName, await page.Locator("header").InnerTextAsync());
        await page.GetByLabel("Note").FillAsync(MarkupNote);
        await FollowAsync(page, page.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" }));
        Assert.AreEqual(MarkupNote, await page.Locator(".note").InnerTextAsync());
        await CheckTextAndWidthAsync(page);
        Assert.IsEmpty(requestsAndMessages.Where(seen => !seen.StartsWith(service.Address.AbsoluteUri, StringComparison.Ordinal)));
    }

    private static async Task<string[]> NamesAsync(IPage page) => [.. await page.Locator("tbody th a").AllTextContentsAsync()];

    private static async Task FollowAsync(IPage page, ILocator link)
    {
        // This asks the page, because Playwright's wait for the load event can miss one that fires just as the wait begins.
        await page.EvaluateAsync("() => { document.documentElement.dataset.left = 'yes'; }");
        await link.ClickAsync();
        await page.Locator("html:not([data-left])").WaitForAsync(new() { State = WaitForSelectorState.Attached });
        using var limit = new CancellationTokenSource(TimeSpan.FromMilliseconds(TimeoutMs));
        while (await page.EvaluateAsync<string>("() => document.readyState") != "complete")
        {
            await Task.Delay(20, limit.Token);
        }
    }

    private static async Task CheckTextAndWidthAsync(IPage page)
    {
        Assert.AreEqual(0, await page.Locator("#stray, script, img").CountAsync());
        Assert.IsLessThanOrEqualTo(360, await page.EvaluateAsync<int>("() => document.documentElement.scrollWidth"));
    }

    private static async Task CheckStoriesAsync(RunningService service)
    {
        JsonNode[] homes = [];
        await Eventually.TrueAsync(
            () => (homes = service.ListAsync("homes", "?sort=home").Result).Count(home => home["analysed"] is not null) == 12
                && homes.Any(home => home["alarms"]!.AsArray().Any(alarm => (string?)alarm!["kind"] == "silent")),
            () => service.Log);
        string[] open = [.. homes.SelectMany(home => home["alarms"]!.AsArray().Select(alarm => $"{home["home"]} {alarm!["kind"]}"))];
        string[] stories =
            ["birch slowing", "cedar slowing", "hazel fewer-walks", "holly more-variable", "juniper silent", "larch equipment"];
        CollectionAssert.IsSubsetOf(stories, open, string.Join(", ", open));
        Assert.DoesNotContain("elm slowing", open);
    }

    private static async Task AddHomesAsync(RunningService service, string db)
    {
        using var database = Database.Open(db);
        database.AddWalks(MarkupName, EndingToday(Slowing("h001", from: 60, days: 70), days: 70).Walks);
        foreach (int number in Enumerable.Range(1, 45))
        {
            database.StoreHome(new Home($"new{number}", [new Sensor("hall", "B1", "hall")]));
        }

        await Eventually.TrueAsync(
            () => service.ListAsync("homes").Result.Count(home => home["analysed"] is not null) == 58
                && service.ListAsync("alarms").Result.Any(alarm => (string?)alarm["home"] == MarkupName),
            () => service.Log);
    }
}
