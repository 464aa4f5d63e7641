using Gait.Model.Text;
using NodaTime;

namespace Gait.Model.Tests.Text;

[TestClass]
internal sealed class TimestampsTests
{
    private static readonly DateTimeZone LosAngeles = DateTimeZoneProviders.Tzdb["America/Los_Angeles"];

    [TestMethod]
    [DataRow("2026-01-20T22:15:30.120Z")]
    [DataRow("2026-01-20 14:15:30.12")]
    [DataRow("2026-01-20\t14:15:30.120999")]
    [DataRow("2026/1/20 14:15:30,120")]
    [DataRow("2026-01-21T03:45:30.120+05:30")]
    [DataRow("2026-01-20 23:15:30.120 +0100")]
    [DataRow("2026-01-20 22:15:30.120 UTC")]
    [DataRow("20.01.2026 14:15:30.120")]
    [DataRow("20/01/2026 14:15:30.120")]
    [DataRow("1/20/26 2:15:30.120 PM")]
    [DataRow("1/20/26 2:15:30.120 p.m.")]
    [DataRow("2026-01-20 14:15:30:120")]
    [DataRow("20-Jan-2026 14:15:30.120")]
    [DataRow("January 20, 2026 2:15:30.120pm")]
    [DataRow("Tuesday, January 20th, 2026 2:15:30.120 PM")]
    [DataRow("20JAN2026 14:15:30.120")]
    [DataRow("2026年1月20日 14:15:30.120")]
    [DataRow("Jan 20, 2026 at 2:15:30.120 PM")]
    [DataRow("20260120T221530.120Z")]
    [DataRow("1768947330120999")]
    [DataRow("46042.5940986111")]
    [DataRow("1768947330120")]
    [DataRow("1768947330.12")]
    public void SpellingsOfOneInstantAgree(string text) => Assert.AreSequenceEqual(["2026-01-20T22:15:30.120Z"], Parse(text));

    [TestMethod]
    [DataRow("")]
    [DataRow("2026-01-20")]
    [DataRow("14:15:30")]
    [DataRow("2026-02-30 14:15:30")]
    [DataRow("2026-01-20 24:15:30")]
    [DataRow("2026-01-20 14:15:30 EST")]
    [DataRow("0001-01-01 00:00:00")]
    [DataRow("20 Foo 2026 14:15:30")]
    [DataRow("46042.594")]
    [DataRow("46042")]
    [DataRow("2026-01-20 15:30.1")]
    [DataRow("NaN")]
    public void WhatIsNotAnInstantIsRefused(string text) => Assert.IsFalse(new Timestamps(LosAngeles).TryParse(text, out _));

    [TestMethod]
    [DataRow("1/20/2026 9:5:0 AM", null, "17:05:00.000")]
    [DataRow("Jan 20th 2026 10:00", null, "18:00:00.000")]
    [DataRow("1/20/2026 12:05 AM", null, "08:05:00.000")]
    [DataRow("20 01 2026 14h15", "dd MM yyyy HH'h'mm", "22:15:00.000")]
    [DataRow("20/Jan/2026:14:15:30 +0100", "dd/MMM/yyyy:HH:mm:ss o<+HHmm>", "13:15:30.000")]
    public void ATimeIsReadUnpaddedOrByThePatternGiven(string text, string? pattern, string utc)
    {
        Assert.IsTrue(new Timestamps(LosAngeles, options: new() { TimeFormat = pattern }).TryParse(text, out long utcMs));
        Assert.AreEqual($"2026-01-20T{utc}Z", Timestamps.Format(utcMs));
    }

    [TestMethod]
    [DataRow("HH:mm:ss")]
    [DataRow("yyyy-MM-dd hh:mm")]
    [DataRow("yyyy-MM-dd HH:mm 'open")]
    public void APatternThatCannotGiveAnInstantIsRefused(string pattern) =>
        Assert.Contains("--time-format", Assert.ThrowsExactly<BadInputException>(() => TimeSpelling.ByPattern(pattern)).Message);

    [TestMethod]
    public void AnAmbiguousDateIsSettledByTheOthersOrRefused()
    {
        Assert.StartsWith("2026-04-03", Parse("03/04/2026 08:00", "13/04/2026 08:00")[0]);
        Assert.StartsWith("2026-03-04", Parse("03/04/2026 08:00", "03/14/2026 08:00")[0]);
        Assert.Contains("--date-order", Assert.ThrowsExactly<BadInputException>(() => Parse("03/04/2026 08:00")).Message);
    }

    [TestMethod]
    [DataRow("26/03/14 26/03/15 26/03/16", "2026-03-14", true)]
    [DataRow("14/03/26 15/03/26 16/03/26", "2026-03-14", true)]
    [DataRow("14.03.26", "2026-03-14", true)]
    [DataRow("3/14/26", "2026-03-14", false)]
    public void AYearOfTwoDigitsStandsWhereItKeepsTheDatesTogetherAndADoubtIsNamed(string dates, string first, bool doubtful)
    {
        string[] texts = [.. dates.Split(' ').Select(date => $"{date} 10:00")];
        var times = new Timestamps(LosAngeles, "file", () => texts);
        var warnings = new List<string>();

        Assert.IsTrue(times.TryParse(texts[0], out long utcMs));
        times.Summarise(new RowTally("file", warnings.Add));

        Assert.StartsWith(first, Timestamps.Format(utcMs));
        Assert.AreEqual(doubtful, warnings.Exists(warning => warning.Contains("two digits")));
    }

    [TestMethod]
    [DataRow("00:50 01:10 01:50 01:05 01:55 02:10", "07:50 08:10 08:50 09:05 09:55 10:10", DisplayName = "oldest first")]
    [DataRow("03:00 02:10 01:55 01:05 01:50 00:50", "11:00 10:10 09:55 09:05 08:50 07:50", DisplayName = "newest first")]
    [DataRow("00:40 00:50 01:30 01:29 01:40", "07:40 07:50 08:30 08:29 08:40", DisplayName = "a row out of order")]
    public void TheRowsOrderPlacesTheRepeatedHour(string local, string utc)
    {
        string[] read = Parse([.. local.Split(' ').Select(time => $"2026-11-01 {time}")]);

        Assert.AreEqual(utc, string.Join(' ', read.Select(time => time[11..16])));
    }

    [TestMethod]
    public void AYearOfLocalTimesComesBackAsItsInstants()
    {
        Instant[] instants =
        [
            .. Enumerable.Range(0, 26_000).Select(i => Instant.FromUtc(2026, 1, 1, 0, 0) + Duration.FromMinutes(20 * i)),
        ];

        string[] read = Parse([.. instants.Select(instant => instant.InZone(LosAngeles).ToString("uuuu-MM-dd HH:mm", null))]);

        Assert.AreSequenceEqual(instants.Select(instant => Timestamps.Format(instant.ToUnixTimeMilliseconds())), read);
    }

    [TestMethod]
    public void ATimeInTheSkippedHourIsKeptAndWarnedOf()
    {
        var times = new Timestamps(LosAngeles);
        var warnings = new List<string>();

        Assert.IsTrue(times.TryParse("2026-03-08 02:30", out long utcMs));
        times.Summarise(new RowTally("file", warnings.Add));

        Assert.AreEqual("2026-03-08T10:30:00.000Z", Timestamps.Format(utcMs));
        Assert.Contains("timezone", warnings.Single());
    }

    private static string[] Parse(params string[] texts)
    {
        var times = new Timestamps(LosAngeles, "file", () => texts);
        return [.. texts.Select(text => times.TryParse(text, out long utcMs) ? Timestamps.Format(utcMs) : $"refused {text}")];
    }
}
