using System.Collections.Concurrent;
using Gait.Cli.Tests.Analysis;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Simulation.Series;
using Gait.Testing;
using Microsoft.Playwright;

namespace Gait.Server.Tests.Report;

/// <summary>Opens what `gait report` wrote in headless Chromium: the one on PATH, or the one that GAIT_CHROMIUM names.</summary>
[TestClass]
internal sealed class ReportBrowserTests
{
    private const string MarkupName = "<b id=\"stray\">A&B</b></svg>";
    private const float TimeoutMs = 180_000;

    private const string SmallestChartTextPx = """
        () => Math.min(...[...document.querySelectorAll('svg text')]
            .map(text => text.getBoundingClientRect())
            .filter(box => box.width > box.height * 1.5)
            .map(box => box.height))
        """;

    private const string RepeatedIds = """
        () => [...document.querySelectorAll('[id]')].map(element => element.id).filter((id, i, all) => all.indexOf(id) < i).length
        """;

    [TestMethod]
    public async Task ThePageWorksOfflineOnADeskOnAPhoneAndOnPaper()
    {
        string chromium = Environment.GetEnvironmentVariable("GAIT_CHROMIUM") ?? Programs.Find("chromium", "chromium");
        using StoredHome home = SlowingResident();
        string path = home.Folder.PathOf("report.html");
        (await home.RunAsync("report", "--out", path)).Expect(0);

        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser =
            await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Timeout = TimeoutMs });
        IPage page = await browser.NewPageAsync(new() { Offline = true });
        page.SetDefaultTimeout(TimeoutMs);
        ConcurrentQueue<string> requestsAndMessages = [];
        page.Request += (_, request) => requestsAndMessages.Enqueue(request.Url);
        page.Console += (_, message) => requestsAndMessages.Enqueue(message.Text);
        await page.GotoAsync(new Uri(path).AbsoluteUri);

        await CheckWordsAsync(page);
        await CheckLayoutAsync(page, width: 1200);
        await CheckLayoutAsync(page, width: 360);
        Assert.IsInRange(1, 2, (await page.PdfAsync(new() { Format = "A4" })).AsSpan().Count("/Type /Page\n"u8));
        await page.GetByLabel("Print the rest too").CheckAsync();
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await CheckLayoutAsync(page, width: 680);
        byte[] pdf = await page.PdfAsync(new() { Format = "A4" });
        Assert.IsInRange(3, 10, pdf.AsSpan().Count("/Type /Page\n"u8));
        CollectionAssert.AreEqual(new[] { new Uri(path).AbsoluteUri }, requestsAndMessages.ToArray());
    }

    private static StoredHome SlowingResident()
    {
        Home flat = SampleHomes.Flat();
        flat = flat with
        {
            Sensors = [.. flat.Sensors.Select(sensor => sensor.Id == "landing" ? sensor with { Room = MarkupName } : sensor)],
        };
        var resident = new Resident { SpeedCmS = day => day < 50 ? 85 : 72, MotionsPerDay = 100 };
        return new StoredHome(SimulatedHistory.Of(flat, resident, days: 80, seed: 1));
    }

    private static async Task CheckWordsAsync(IPage page)
    {
        string top = await page.Locator(".summary").InnerTextAsync();
        Assert.MatchesRegex(@"^Walking has slowed by about 1[1-5] cm/s since 2[0-2] April 2026\.", top);
        Assert.MatchesRegex(@"speed\s+7[0-4] cm/s", top);
        Assert.Contains("not a diagnosis", top);
        Assert.Contains("clinic do not carry over", top);

        string all = await page.Locator("body").InnerTextAsync();
        Assert.Contains(MarkupName, all);
        Assert.DoesNotContain("NaN", all);
        Assert.AreEqual(0, await page.Locator("#stray, script").CountAsync());
        Assert.AreEqual(0, await page.EvaluateAsync<int>(RepeatedIds));
    }

    private static async Task CheckLayoutAsync(IPage page, int width)
    {
        await page.SetViewportSizeAsync(width, 740);
        int figures = await page.Locator("figure:visible").CountAsync();
        Assert.IsGreaterThanOrEqualTo(8, figures);
        Assert.AreEqual(figures, await page.Locator("svg:visible").CountAsync());
        Assert.IsLessThanOrEqualTo(width, await page.EvaluateAsync<int>("() => document.documentElement.scrollWidth"));
        Assert.IsGreaterThanOrEqualTo(11, await page.EvaluateAsync<double>(SmallestChartTextPx));
        Assert.IsLessThan(740, (await page.Locator(".tile .value").First.BoundingBoxAsync())!.Y);
    }
}
