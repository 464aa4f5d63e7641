using Gait.Cli.Tests;
using Gait.Cli.Tests.Installer;
using Gait.Data.Storage;
using Gait.Data.Tests.Support;
using Gait.Model.Homes;
using Gait.Server.Collecting;
using Gait.Simulation.Homes;
using Gait.Testing;
using Microsoft.Playwright;

namespace Gait.Server.Tests.Serving;

/// <summary>A home's first and last day, from a phone, with the virtual board and the embedded broker on TLS.</summary>
[TestClass]
internal sealed class FieldBrowserTests
{
    [TestMethod]
    public async Task AFieldWorkerLearnsAndChecksTheLineAndACoordinatorEndsTheHomesPart()
    {
        using TestDatabase db = await TestDatabase.CreateAsync();
        using var authority = new TestAuthority(db.Folder.Root);
        (string certificate, string key) = authority.Issue("broker", "127.0.0.1");
        var broker = new Broker("127.0.0.1", FreePort.Next(), Tls: true) { User = "h001", CaFile = authority.CaFile };
        Home real = SampleHomes.Line() with { Broker = broker };
        Sensor[] all = [.. real.Sensors];
        Home swapped = real with
        {
            Sensors = [all[0], all[1] with { Address = all[2].Address }, all[2] with { Address = all[1].Address }, .. all[3..]],
        };
        db.Database.StoreHome(swapped);
        string password = HomeLogins.Renew(db.Database.Session, real.Name);
        await using RunningService service = await RunningService.StartAsync(
            ["serve", "--db", db.Db, "--embedded-broker", "--broker", BrokerUrl.Format(broker),
            "--certificate", certificate, "--key", key]);
        await service.WaitForAsync("Collecting");
        await service.WaitForAsync("Analysed 1 home");
        await using VirtualFlat flat = await VirtualFlat.StartAsync(swapped, Simulator.Ideal(real), db.Folder, password);
        await using Browser browser = await Browser.StartAsync();
        IPage page = await browser.VisitAsync(service.Link, Browser.PhoneWidth);
        await page.Link("h001").FollowAsync();
        await page.Link("Live check").FollowAsync();

        await page.Button("Learn the line's order").ClickAsync();
        await page.GetByText("Walk the line 3 times").WaitForAsync();
        await flat.PlayAsync(Scripts.BackAndForth([90, 95, 100, 90, 95, 100], flat.SoonMs, everyMs: 20_000));
        Assert.StartsWith("The gateway runs the new order", await page.Locator("#say:not(.lacks)").InnerTextAsync());
        Assert.AreSequenceEqual(real.Sensors, db.Database.FindHome("h001")!.Sensors);

        await CheckAsync(page, flat);
        await LeaveAsync(page, db, flat);
        Assert.MatchesRegex(
            "(?s)Brought the home back.*Retired.*Erased the data.*to stop and clear.*Learned the line",
            (await GaitRun.OfAsync(["audit", "--home", "h001", "--db", db.Db])).Expect(0).Out);
    }

    private static async Task CheckAsync(IPage page, VirtualFlat flat)
    {
        await page.Button("Check").ClickAsync();
        await page.GetByText("Walk the line once each way").WaitForAsync();
        Movement[] walks = [.. Scripts.BackAndForth([100, 80], flat.SoonMs)];
        await flat.PlayAsync(walks[..1]);

        // The first walk shows while the check still waits for the second.
        await page.Locator("#checks li", new() { HasTextString = "Pass forward walk" }).WaitForAsync();
        Assert.AreEqual("1.00 m/s, forward walk", await page.Locator("#walks li").First.InnerTextAsync());
        Assert.AreEqual(4, await page.Locator(".sensors .heard").CountAsync());
        Assert.Contains("Not yet return walk", await page.TextAsync());
        await page.InspectAsync("check-waiting");

        await flat.PlayAsync(Scripts.BackAndForth([100, 80], flat.SoonMs).Skip(1));
        Assert.AreEqual("All is well: you can leave.", await page.Locator("#say:not(.lacks)").InnerTextAsync(), await page.TextAsync());
        await page.InspectAsync("check-done");
    }

    private static async Task LeaveAsync(IPage page, TestDatabase db, VirtualFlat flat)
    {
        await page.Link("h001").FollowAsync();
        await page.Link("Retire or withdraw").FollowAsync();
        await page.GetByLabel("To stop, type").FillAsync("h002");
        await page.Button("Stop recording").FollowAsync();
        Assert.Contains("not the home's name", await page.TextAsync());
        await page.GetByLabel("To stop, type").FillAsync("h001");
        await page.Button("Stop recording").FollowAsync();
        await Eventually.TrueAsync(() => db.Count("health WHERE payload LIKE '%recording-stopped%'") == 1, () => "the gateway to stop");
        Assert.IsNotEmpty(db.Walks());

        await page.GetByLabel("The first day to erase").FillAsync("2020-01-01");
        await page.GetByLabel("To erase, type").FillAsync("h001");
        await page.Button("Erase").FollowAsync();
        await flat.PlayAsync(Scripts.BackAndForth([100, 80], flat.SoonMs));
        await page.Button("Retire").FollowAsync();
        await page.InspectAsync("leave");
        string leave = page.Url;

        await page.Link("Homes").FollowAsync();
        Assert.Contains("No home matches", await page.TextAsync());
        await page.GetByLabel("Name").FillAsync("h00");
        await page.Button("Apply").FollowAsync();
        Assert.Contains("retired", await page.Locator("tbody").InnerTextAsync());
        await page.GotoAsync(leave);
        await page.Button("Bring it back").FollowAsync();
        Assert.MatchesRegex("(?s)watched again.*told to stop recording", await page.TextAsync());
        Assert.IsEmpty(db.Walks());
    }
}
