using Gait.Server.Alarms;

namespace Gait.Server.Pages;

/// <summary>One home's alarms, above its report.</summary>
internal static class HomePage
{
    /// <summary>How many alarms that wait for nobody are shown without a click.</summary>
    private const int ShownPast = 2;

    /// <param name="name">The home, or <see cref="Alarm.Fleet"/>.</param>
    /// <param name="home">Null for the whole fleet.</param>
    /// <param name="alarms">All of its alarms, newest first.</param>
    /// <param name="list">Writes them.</param>
    /// <param name="report">The report's body.</param>
    public static string ToHtml(string name, FleetRow? home, List<Alarm> alarms, AlarmList list, Markup report)
    {
        Alarm[] past = [.. alarms.Where(alarm => !alarm.Open).OrderByDescending(alarm => alarm.Acknowledged ?? alarm.Ended)];
        string?[] notices =
        [
            home is { Retired: true } ? "This home is retired, and raises no alarms." : null,
            home is { HasHomeFile: false }
                ? "This home has no home file, so its days are those of UTC and visits are not left out. Store one with gait home add."
                : null,
            .. home?.Troubles ?? [],
        ];
        Markup earlier = past.Length <= ShownPast
            ? Markup.None
            : Markup.Of($"<details><summary>{past.Length - ShownPast} more</summary>{list.Of(past.Skip(ShownPast))}</details>");
        return Layout.Page(Links.Title(name), "one", Markup.Of(
            $"""
            <section class="alarms">
            <h1>Alarms: {Links.Title(name)}</h1>
            <p class="aside">{Gateway(home)}</p>
            {notices.OfType<string>().Select(Layout.Notice)}
            {(alarms.Count == 0 ? Markup.Of($"<p>No alarm has been raised.</p>") : Markup.None)}
            {list.Of(alarms.Where(alarm => alarm.Open))}{list.Of(past.Take(ShownPast))}{earlier}
            </section>
            {report}
            """));
    }

    private static string Gateway(FleetRow? home) => home?.LastHeard is { } heard
        ? string.Join(" · ", home.Problems.Prepend($"The gateway was last heard on {StatusConcerns.InWords(heard.ToUnixTimeMilliseconds())}"))
        : string.Join(" · ", home?.Problems ?? []);
}
