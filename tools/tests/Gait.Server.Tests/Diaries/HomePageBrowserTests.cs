using System.Net;
using Gait.Data.Storage;
using Gait.Model.Conditions;
using Gait.Model.Diaries;
using Gait.Model.Records;
using Gait.Server.Alarms;
using Gait.Server.Tests.Serving;
using Gait.Simulation.Homes;
using Gait.Simulation.Households;
using Gait.Simulation.Series;
using Gait.Testing;
using Microsoft.Playwright;
using NodaTime;
using static Gait.Server.Tests.Serving.SteppedService;

namespace Gait.Server.Tests.Diaries;

/// <summary>A home's page in Chromium: three years of one resident, with five alarms, and four months of a couple.</summary>
[TestClass]
internal sealed class HomePageBrowserTests
{
    private const int Days = 1095;
    private const int Slows = 1060;
    private const string MarkupNote = "\"></option><b id=stray>Slipped</b> & got up";

    private static readonly LocalDate Today = SystemClock.Instance.GetCurrentInstant().InUtc().Date;

    [TestMethod]
    public async Task ANurseKeepsTheDiaryLooksCloserAndPrints()
    {
        using var folder = new TempFolder();
        StoreHomes(folder.PathOf("gait.db"));
        await using RunningService service = await RunningService.WithOwnBrokerAsync(folder.PathOf("gait.db"));
        await service.WaitForAsync("Analysed");
        await using Browser browser = await Browser.StartAsync();
        IPage page = await browser.VisitAsync(service.Link, Browser.PhoneWidth);
        await page.GotoAsync($"{service.Address}homes/h001");

        Assert.IsGreaterThanOrEqualTo(5, await page.Locator(".alarm.open").CountAsync());
        Assert.StartsWith("Walking has slowed", await page.Locator(".headline").InnerTextAsync());
        Assert.IsLessThan(400, (await page.Locator(".headline").BoundingBoxAsync())!.Y);
        await KeepDiaryAsync(page);
        await page.InspectAsync("home");
        await PrintAsync(page, "home");
        await LookCloserAsync(page);

        await page.GotoAsync($"{service.Address}homes/couple");
        await PrintAsync(page, "couple");
        await page.Locator(".course tbody a").Nth(1).FollowAsync();
        string owners = await page.Locator(".walks").InnerTextAsync();
        Assert.MatchesRegex("slower(.|\n)*faster|faster(.|\n)*slower", owners);
        Assert.Contains("diary: staff", owners);
        await page.InspectAsync("day");
        await page.Link("Whole record").FollowAsync();
        Assert.DoesNotContain("Who was walking", await page.TextAsync());
        await page.Link("See the papers' other methods").FollowAsync();
        Assert.Contains("Who was walking", await page.TextAsync());
        await page.InspectAsync("methods");

        Assert.AreEqual(HttpStatusCode.BadRequest, await service.StatusAsync("/homes/h001?from=yesterday"));
        Assert.Contains("holds none of these days", await service.Client.GetStringAsync("/homes/h001?from=1999-01-01&to=1999-02-01"));
        Assert.IsEmpty(browser.RequestsAndMessages.Where(seen =>
            !seen.StartsWith(service.Address.AbsoluteUri, StringComparison.Ordinal) && !seen.Contains("400", StringComparison.Ordinal)));
    }

    private static LocalDate Day(int day) => Today.PlusDays(day - Days);

    private static async Task KeepDiaryAsync(IPage page)
    {
        ILocator form = page.Locator("form.entry");
        async Task AddAsync(string kind, int day, params (string Label, string Text)[] fields)
        {
            await form.Locator("select").SelectOptionAsync(kind);
            foreach ((string label, string text) in fields.Append(("First day", $"{Day(day):R}")))
            {
                await form.GetByLabel(label).FillAsync(text);
            }

            await page.Button("Add to the diary").FollowAsync();
        }

        await AddAsync("fall", Slows - 1, ("What happened", MarkupNote), ("Last day", $"{Day(Slows - 9):R}"));
        Assert.AreEqual("The last day is before the first.", await page.Locator(".diary [role=alert]").InnerTextAsync());
        Assert.AreEqual(MarkupNote, await form.GetByLabel("What happened").InputValueAsync());
        await AddAsync("fall", Slows - 1, ("Last day", ""));
        Assert.Contains($"({MarkupNote})", await page.Locator(".story").First.InnerTextAsync());
        Assert.AreEqual(0, await page.Locator("#stray").CountAsync());

        await AddAsync("score", Slows + 3, ("Name of the score", "Timed walk"), ("Value", "0,81"));
        Assert.Contains("timed walk 0.81 m/s", await page.TextAsync());

        await AddAsync("away", Days);
        await page.GetByLabel("Last day away").FillAsync($"{Day(Days + 2):R}");
        await page.Button("End the stay").FollowAsync();
        Assert.AreEqual(0, await page.Button("End the stay").CountAsync());
        await page.GetByLabel("An entry that is wrong").SelectOptionAsync(new SelectOptionValue { Index = 1 });
        await page.Button("Remove it").FollowAsync();
        Assert.DoesNotContain($"{Day(Days + 2):R}", await page.GetByLabel("An entry that is wrong").InnerTextAsync());
    }

    private static async Task LookCloserAsync(IPage page)
    {
        ILocator chart = page.Locator(".course svg:visible").First;
        await chart.ClickAsync();
        Assert.MatchesRegex(@"^\w+day.* 20\d\d: \d\d cm/s from \d+ walks?\.", await page.Locator(".reading").First.InnerTextAsync());
        await page.Link("Its fortnight").FollowAsync();
        Assert.AreEqual(14, await page.Locator(".course tbody a").CountAsync());

        await page.Locator(".dates").GetByLabel("From").FillAsync($"{Day(Slows - 7):R}");
        await page.Locator(".dates").GetByLabel("To").FillAsync($"{Day(Slows + 7):R}");
        await page.Button("Show").FollowAsync();
        Assert.EndsWith($"/homes/h001?from={Day(Slows - 7):R}&to={Day(Slows + 7):R}", page.Url);
        await Assertions.Expect(chart).ToBeInViewportAsync();

        // The middle of the plot is the middle day, at either width.
        foreach (int width in (int[])[Browser.DeskWidth, Browser.PhoneWidth])
        {
            await page.SetViewportSizeAsync(width, 740);
            double[] axis = [.. (await chart.GetAttributeAsync("data-axis"))!.Split(' ')
                .Select(end => double.Parse(end, System.Globalization.CultureInfo.InvariantCulture))];
            await chart.HoverAsync(
                new() { Position = new() { X = (float)((await chart.BoundingBoxAsync())!.Width * (axis[0] + axis[1]) / 2), Y = 90 } });
            Assert.EndsWith($"from={Day(Slows):R}&to={Day(Slows):R}", await page.Link("Its walks").GetAttributeAsync("href"));
        }

        await page.InspectAsync("fortnight");
        await page.Link("Its walks").FollowAsync();
        Assert.Contains("The resident", await page.Locator(".walks").InnerTextAsync());

        await page.Link("See its days").First.FollowAsync();
        Assert.IsGreaterThan(14, await page.Locator(".course tbody a").CountAsync());
    }

    private static async Task PrintAsync(IPage page, string name)
    {
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        Assert.AreEqual(0, await page.Locator("button:visible, input:visible, nav:visible").CountAsync());
        string? folder = Environment.GetEnvironmentVariable("GAIT_SCREENSHOTS");
        byte[] pdf = await page.PdfAsync(new() { Format = "A4", Path = folder is null ? null : Path.Combine(folder, $"{name}.pdf") });
        Assert.IsInRange(1, 2, pdf.AsSpan().Count("/Type /Page\n"u8));
        await page.EmulateMediaAsync(new() { Media = Media.Screen });
    }

    private static void StoreHomes(string db)
    {
        using var database = Database.Open(db, create: true);
        RealisticSeries alone = Calm with { SpeedCmS = day => day < Slows ? 90 : 72, WalksPerDay = day => day is >= 700 and < 721 ? 0 : 8 };
        Store(database, EndingToday(alone.Draw(Days, seed: 3), Days));
        HomeHistory couple = new SimulatedHousehold(Calm with { SpeedCmS = day => day < 80 ? 100 : 88 })
        {
            Partner = Calm with { SpeedCmS = _ => 55 },
        }.Draw(120, seed: 1);
        Store(database, EndingToday(couple, 120) with { Home = SampleHomes.Line("couple") });
        DiaryEntry[] entries =
        [
            new(DiaryKind.Away, Day(700), Day(720)) { Note = "In hospital" },
            .. Enumerable.Range(0, 6).Select(test =>
                new DiaryEntry(DiaryKind.Score, Day(90 + (180 * test)), Day(90 + (180 * test))) { Name = "MMSE", Value = 29 - (test / 2) }),
        ];
        Array.ForEach(entries, entry => DiaryTable.Add(database.Session, "h001", entry));
        Array.ForEach(entries, entry => DiaryTable.Add(database.Session, "couple", entry));
        DiaryTable.Add(
            database.Session, "couple", new DiaryEntry(DiaryKind.Staff, Day(Days - 5), Today) { Hours = TypedEntry.HoursOf("8-12") });
        var raised = Today.AtMidnight().InUtc().ToInstant();
        foreach (int number in Enumerable.Range(1, 5))
        {
            var alarm = new Alarm($"h001/equipment/{number}", "h001", AlarmKind.Equipment, raised, Catalogue.Lost.Meaning, Day(Slows))
            {
                Cause = Catalogue.Lost,
                Records = number,
            };
            AlarmTable.Insert(database.Session, alarm);
        }
    }
}
