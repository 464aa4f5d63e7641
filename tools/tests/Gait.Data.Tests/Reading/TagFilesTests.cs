using System.Text;
using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Tags;
using Gait.Testing;
using NodaTime;

namespace Gait.Data.Tests.Reading;

[TestClass]
internal sealed class TagFilesTests : IDisposable
{
    private const string Signals = "time,tag,rssi_a,rssi_b\n2026-03-02T08:00:00Z,Ann,-60,-70\n";

    private static readonly Home Home =
        new("h", [new Sensor("s", Room: "hall")]) { Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"] };

    private static readonly string Calibration = "state,room,rssi_a,rssi_b\n"
        + string.Concat(Enumerable.Repeat("Left,Hall,-50,-70\ntest,,-60,-60\nright,,-70,\nother,,-80,-80\n", 10));

    private readonly TempFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void ReadsWhatASpreadsheetSaves()
    {
        TagSample[] samples = Read(
            Calibration,
            "Tags\r\n\r\nRSSI b;Tag;note;Time;RSSI a\r\n"
                + "-70,5;Ann;x;2026-03-02 09:00:00;NA\r\n-71;ann;;2026-03-02 09:00:04;-60\r\n");

        Assert.IsEmpty(_warnings);
        Assert.AreEqual(1_772_438_400_000, samples[0].UtcMs);
        CollectionAssert.AreEqual(new[] { float.NaN, -70.5f }, samples[0].Rssi);
        Assert.AreEqual("Ann", samples[1].Tag);
    }

    [TestMethod]
    [DataRow("soon,Ann,-60,-70", "time is \"soon\"")]
    [DataRow("2026-03-02T08:00:04Z,,-60,-70", "tag is \"\"")]
    [DataRow("2026-03-02T08:00:04Z,Ann,weak,-70", "rssi_a is \"weak\"")]
    [DataRow("2026-03-02T08:00:04Z,Ann,-60,1e40", "rssi_b is \"1e40\"")]
    public void ABadRowIsSkippedWithItsLine(string row, string warning)
    {
        Assert.HasCount(1, Read(Calibration, Signals + row));
        Assert.Contains($"line 3: skipped: {warning}", _warnings.Single());
    }

    [TestMethod]
    [DataRow("right,", "rihgt,", "the state right has 0 samples")]
    [DataRow("right,", "2,", "the state right has 0 samples")]
    [DataRow("rssi_", "station_", "starts with rssi")]
    [DataRow("rssi_b", "rssi_c", "no column rssi_c")]
    [DataRow("rssi_b", "rssi_a", "two columns are named rssi_a")]
    [DataRow("state,", "place,", "no column of states")]
    public void AnUnusableCalibrationIsRefused(string good, string bad, string message)
    {
        string calibration = Calibration.Replace(good, bad, StringComparison.Ordinal);

        Assert.Contains(message, Refusal(calibration, Signals));
    }

    [TestMethod]
    public void AnUnknownRoomAndAnUncalibratedStationAreWarnedOf()
    {
        Read(Calibration + "other,attic,-85,-85\n", "time,tag,rssi_a,rssi_b,rssi_c\n2026-03-02T08:00:00Z,Ann,-60,-70,-80\n");

        Assert.Contains("\"attic\"", _warnings[0]);
        Assert.Contains("\"rssi_c\"", _warnings[1]);
    }

    [TestMethod]
    public void NoSamplesAndTooManyTagsAreRefused()
    {
        string crowd = Signals + string.Concat(Enumerable.Range(0, 16).Select(i => $"2026-03-02T08:00:00Z,t{i},-60,-70\n"));

        Assert.Contains("no row", Refusal(Calibration, "time,tag,rssi_a,rssi_b\n"));
        Assert.Contains("line 18: more than 16", Refusal(Calibration, crowd));
    }

    [TestMethod]
    public void NamesInALegacyCodePageStayApart()
    {
        string signals = _folder.PathOf("latin.csv");
        File.WriteAllText(signals, $"{Signals}2026-03-02T08:00:04Z,Zo\u00EB,-60,-70\n2026-03-02T08:00:04Z,Zo\u00E9,-60,-70", Encoding.Latin1);
        TagData tags = TagFiles.Read(_folder.Write("walk.csv", Calibration), [signals], Home, _warnings.Add, new() { Encoding = "latin1" });

        Assert.AreSequenceEqual(["Ann", "Zo\u00EB", "Zo\u00E9"], tags.Samples.Select(sample => sample.Tag).ToArray());
        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    [DataRow("Ren\u00E9e", "RENE\u0301E")]
    [DataRow("Vi\u1EC7t", "Vie\u0302\u0323t")]
    [DataRow("\uD55C", "\u1112\u1161\u11AB")]
    public void OneNameInTwoUnicodeFormsIsOneWearer(string composed, string decomposed)
    {
        string signals = Signals.Replace("Ann", composed) + $"2026-03-02T08:00:04Z,{decomposed},-60,-70";

        Assert.AreSequenceEqual([composed, composed], Read(Calibration, signals).Select(sample => sample.Tag));
    }

    [TestMethod]
    public void FilesWithoutHeadersAreReadByTheirContent()
    {
        TagSample sample = Read(Calibration[(Calibration.IndexOf('\n') + 1)..], "2026-03-02T08:00:00Z,Ann,-60,-70\n").Single();

        Assert.AreEqual((1_772_438_400_000, "Ann", -60, -70), (sample.UtcMs, sample.Tag, sample.Rssi[0], sample.Rssi[1]));
    }

    private string Refusal(string calibration, string signals) =>
        Assert.ThrowsExactly<BadInputException>(() => Read(calibration, signals)).Message;

    private TagSample[] Read(string calibration, string signals) =>
        [.. TagFiles.Read(_folder.Write("walk.csv", calibration), [_folder.Write("tags.csv", signals)], Home, _warnings.Add).Samples];
}
