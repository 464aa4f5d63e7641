using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Gait.Testing;
using Microsoft.Playwright;

namespace Gait.Server.Tests.Serving;

/// <summary>Headless Chromium, from PATH or GAIT_CHROMIUM. GAIT_SCREENSHOTS names a folder for pictures.</summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    public const int PhoneWidth = 360;
    public const int DeskWidth = 1280;
    public const float TimeoutMs = 120_000;

    /// <summary>Every address that a page has asked for, and every message on a page's console.</summary>
    public ConcurrentQueue<string> RequestsAndMessages { get; } = [];

    public static async Task<Browser> StartAsync()
    {
        string path = Environment.GetEnvironmentVariable("GAIT_CHROMIUM") ?? Programs.Find("chromium", "chromium");
        IPlaywright playwright = await Playwright.CreateAsync();
        return new Browser(playwright, await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Timeout = TimeoutMs }));
    }

    /// <summary>Opens the address as a new visitor, with no cookies.</summary>
    public async Task<IPage> VisitAsync(string address, int width = DeskWidth)
    {
        IPage page = await chromium.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 740 } });
        page.SetDefaultTimeout(TimeoutMs);
        page.Request += (_, request) => RequestsAndMessages.Enqueue(request.Url);
        page.Console += (_, message) => RequestsAndMessages.Enqueue(message.Text);
        await page.GotoAsync(address);
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}

internal static class PageSteps
{
    public static ILocator Button(this IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Link(this IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public static Task<string> TextAsync(this IPage page) => page.Locator("main").InnerTextAsync();

    /// <summary>Clicks, and waits until the next page has loaded.</summary>
    public static async Task FollowAsync(this ILocator link)
    {
        // This asks the page, because Playwright's wait for the load event can miss one that fires just as the wait begins.
        IPage page = link.Page;
        await page.EvaluateAsync("() => { document.documentElement.dataset.left = 'yes'; }");
        await link.ClickAsync();
        await page.Locator("html:not([data-left])").WaitForAsync(new() { State = WaitForSelectorState.Attached });
        using var limit = new CancellationTokenSource(TimeSpan.FromMilliseconds(Browser.TimeoutMs));
        while (await page.EvaluateAsync<string>("() => document.readyState") != "complete")
        {
            await Task.Delay(20, limit.Token);
        }
    }

    /// <summary>At a desktop's and a phone's width, the page fits, and axe finds nothing serious.</summary>
    public static async Task InspectAsync(this IPage page, string name)
    {
        int before = page.ViewportSize!.Width;
        foreach (int width in (int[])[Browser.DeskWidth + Browser.PhoneWidth - before, before])
        {
            await page.SetViewportSizeAsync(width, 740);
            if (Environment.GetEnvironmentVariable("GAIT_SCREENSHOTS") is { } folder)
            {
                await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{width}.png"), FullPage = true });
            }

            AxeResult found = await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations], Iframes = false });
            IEnumerable<string> serious = found.Violations.Where(rule => rule.Impact is "serious" or "critical")
                .Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}");
            Assert.AreEqual("", string.Join('\n', serious), $"{name} at {width} px");
            Assert.IsLessThanOrEqualTo(width, await page.EvaluateAsync<int>("() => document.documentElement.scrollWidth"), name);
        }
    }
}
