using System.Text.Json.Nodes;
using Gait.Data.Storage;
using Gait.Model.Homes;
using Gait.Simulation.Demo;
using Gait.Testing;
using Microsoft.Playwright;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Serving;

/// <summary>Uses the pages of `gait demo --serve` in Chromium.</summary>
[TestClass]
internal sealed class PagesBrowserTests
{
    private const string MarkupName = "\"><img id=stray src=x>&amp; ?%2F";
    private const string MarkupNote = "</textarea><script id=stray>alert(1)</script>\nPhoned the daughter.";
    private const string Password = "a long password";

    [TestMethod]
    public async Task CoordinatorsLogInFindHomesAndWorkThroughAlarmsOnADeskAndOnAPhone()
    {
        using var folder = new TempFolder();
        await using RunningService service = await RunningService.StartAsync(["demo", "--serve", "--out", folder.Root]);
        await CheckStoriesAsync(service);
        await AddHomesAsync(service, folder.PathOf("demo-fleet.db"));
        await using Browser browser = await Browser.StartAsync();
        IPage desk = await browser.VisitAsync(service.Link);
        Assert.AreEqual(service.Address.AbsoluteUri, desk.Url);

        await MakeLoginsAsync(desk);
        await KeepThePlaceAsync(desk);
        IPage phone = await browser.VisitAsync($"{service.Address}alarms?kind=slowing", Browser.PhoneWidth);
        await phone.InspectAsync("login");
        await LogInAsync(phone, "Nils");
        await FindTheMarkupHomeAsync(desk);
        await WorkThroughAlarmsAsync(desk, phone);
        Assert.AreEqual("", string.Join('\n', browser.RequestsAndMessages
            .Where(seen => !seen.StartsWith(service.Address.AbsoluteUri, StringComparison.Ordinal))));

        await desk.Link("Logins").FollowAsync();
        await desk.Button("Remove Nils").FollowAsync();
        ILocator open = phone.Locator(".alarm.open").First;
        await open.GetByLabel("Note").FillAsync("Too late.");
        await open.GetByText("Save", new() { Exact = true }).ClickAsync();
        await phone.GetByText("Not saved. You are logged out").WaitForAsync();
        Assert.AreEqual("Too late.", await open.GetByLabel("Note").InputValueAsync());

        await desk.Link("Changes").FollowAsync();
        Assert.MatchesRegex("(?s)Removed the login Nils.*Cora.*Acknowledged the alarm.*Nils", await desk.TextAsync());
        await desk.InspectAsync("audit");
        Assert.AreEqual(404, (await desk.GotoAsync($"{service.Address}no/such/page"))!.Status);
        await desk.Link("Cora").FollowAsync();
        await desk.GetByLabel("Present password").FillAsync(Password);
        await desk.GetByLabel("New password").FillAsync($"{Password} of my own");
        await desk.InspectAsync("account");
        await desk.Button("Change the password").FollowAsync();
        await desk.Button("Log out").FollowAsync();
        await desk.GotoAsync(service.Link);
        Assert.StartsWith("Log in", await desk.TextAsync());
    }

    private static async Task<string[]> NamesAsync(IPage page) => [.. await page.Locator("tbody th a").AllTextContentsAsync()];

    private static async Task LogInAsync(IPage page, string name)
    {
        await page.GetByLabel("Name").FillAsync(name);
        await page.GetByLabel("Password").FillAsync(Password);
        await page.Button("Log in").FollowAsync();
    }

    private static async Task MakeLoginsAsync(IPage page)
    {
        async Task AddAsync(string name)
        {
            await page.Link("Logins").FollowAsync();
            await page.GetByLabel("Name").FillAsync(name);
            await page.GetByLabel("Role").SelectOptionAsync("coordinator");
            await page.GetByLabel("First password").FillAsync(Password);
            await page.Button("Add").FollowAsync();
        }

        await AddAsync("Cora");
        await LogInAsync(page, "cora");
        await AddAsync("Nils");
        await page.InspectAsync("logins");
    }

    private static async Task KeepThePlaceAsync(IPage page)
    {
        await page.Link("Homes").FollowAsync();
        Assert.HasCount(50, await NamesAsync(page));
        Assert.DoesNotContain("`", await page.TextAsync());
        await page.Locator("th.speed a").FollowAsync();
        int[] speeds = [.. (await page.Locator("td.figure:nth-child(2) span").AllInnerTextsAsync()).Take(10).Select(int.Parse)];
        CollectionAssert.AreEqual(speeds.Order().ToArray(), speeds);
        await page.Locator("th.home a").First.FollowAsync();
        Assert.Contains("new1 new2 new3", string.Join(' ', await NamesAsync(page)));
        await page.Link("Next").FollowAsync();
        string[] second = await NamesAsync(page);
        Assert.HasCount(8, second);
        await page.InspectAsync("fleet");

        await page.Link("willow").FollowAsync();
        await page.Link("Homes").FollowAsync();
        CollectionAssert.AreEqual(second, await NamesAsync(page));
        Assert.AreEqual("willow", await page.Locator("tr:target th a").InnerTextAsync());
        await page.GetByLabel("Show").SelectOptionAsync("slowing");
        await page.Button("Apply").FollowAsync();
        await page.GoBackAsync();
        Assert.AreEqual("all", await page.GetByLabel("Show").InputValueAsync());
    }

    private static async Task FindTheMarkupHomeAsync(IPage page)
    {
        await page.GetByLabel("Name").FillAsync("\"><IMG");
        await page.GetByLabel("Show").SelectOptionAsync("slowing");
        await page.Button("Apply").FollowAsync();
        CollectionAssert.AreEqual(new[] { MarkupName }, await NamesAsync(page));
        Assert.Contains("no home file", await page.Locator("tbody").InnerTextAsync());
        await page.Locator("tbody th a").FollowAsync();
        Assert.Contains(MarkupName, await page.TextAsync());
        Assert.AreEqual(0, await page.Locator("#stray").CountAsync());
    }

    /// <summary>The desk has the home's page open, and the phone the list. The phone is first.</summary>
    private static async Task WorkThroughAlarmsAsync(IPage desk, IPage phone)
    {
        ILocator listed = phone.Locator(".alarm", new() { HasTextString = MarkupName });
        ILocator other = phone.Locator(".alarm", new() { HasTextString = "birch" }).First.GetByLabel("Note");
        await other.FillAsync("Half a thought");
        await listed.GetByLabel("What it turned out to be").SelectOptionAsync("health");
        await listed.GetByText("Acknowledge", new() { Exact = true }).ClickAsync();
        await listed.GetByText("by Nils").WaitForAsync();
        Assert.AreEqual("Half a thought", await other.InputValueAsync());

        ILocator card = desk.Locator(".alarm").First;
        await card.GetByLabel("Note").FillAsync(MarkupNote);
        await card.GetByText("Acknowledge", new() { Exact = true }).ClickAsync();
        Assert.AreEqual(MarkupNote, await card.Locator(".note").InnerTextAsync());
        Assert.MatchesRegex("(?s)by Nils.*turned out to be: A change in the person's health.*daughter.*Cora", await card.InnerTextAsync());

        await listed.GetByText("Add a note or an outcome").ClickAsync();
        await listed.GetByLabel("Note").FillAsync("Seen by her doctor.");
        await listed.GetByText("Save", new() { Exact = true }).ClickAsync();
        await listed.Locator(".note").Nth(1).WaitForAsync();
        Assert.AreEqual(0, await phone.Locator("#stray").CountAsync());
        await phone.InspectAsync("alarms");
    }

    private static async Task CheckStoriesAsync(RunningService service)
    {
        JsonNode[] homes = [];
        await Eventually.TrueAsync(
            () => (homes = service.ListAsync("homes", "?sort=home").Result).Count(home => home["analysed"] is not null)
                    == DemoFleet.Homes.Count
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
        foreach (int number in Enumerable.Range(1, 57 - DemoFleet.Homes.Count))
        {
            database.StoreHome(new Home($"new{number}", [new Sensor("hall", "B1", "hall")]));
        }

        await Eventually.TrueAsync(
            () => service.ListAsync("homes").Result.Count(home => home["analysed"] is not null) == 58
                && service.ListAsync("alarms").Result.Any(alarm => (string?)alarm["home"] == MarkupName),
            () => service.Log);
    }
}
