using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Recordings;
using Gait.Testing;

namespace Gait.Data.Tests.Reading;

[TestClass]
internal sealed class CaptureFileTests
{
    private const string Clean = "2026-03-02T08:15:30.120Z 74 8B 00 FF\n2026-03-02T08:15:30.230Z 74\n2026-03-02T08:15:30.230Z 74\n";

    private readonly List<string> _warnings = [];

    [TestMethod]
    [DataRow(Clean)]
    [DataRow(
        "# hall\r\n\r\n 2026-03-02 08:15:30.120\t748b00ff # B9\r\n2026-03-02T09:15:30,23+01:00;0x74\r\n2026-03-02T08:15:30.230Z,74")]
    public void ReadsComeBackAsTheyWereWritten(string text)
    {
        Assert.AreEqual(Clean, Rewrite(text));
        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    public void MalformedLinesAreSkippedByNumber()
    {
        Assert.AreEqual(
            Clean, Rewrite($"74 8B\n{Clean}2026-03-02T08:15:31.000Z 74 8\n2026-03-02T08:15:31.000Z GG\n2026-03-02T08:15:31Z\n"));

        Assert.AreSequenceEqual(
            ["line 1", "line 5", "line 6", "line 7"], _warnings.Select(warning => warning.Split(", ")[1].Split(':')[0]));
    }

    [TestMethod]
    public void JoinedCapturesThatOverlapGiveEachReadOnce() => Assert.AreEqual(Clean, Rewrite(Clean + Clean));

    [TestMethod]
    public void AFileWithNoReadIsRefused() =>
        Assert.Contains("not a capture", Assert.ThrowsExactly<BadInputException>(() => Rewrite("Dear all,\nhello\n")).Message);

    [TestMethod]
    [DataRow(Clean, "Capture")]
    [DataRow("junk\n2008-11-20\t14:17:37.22788\tM15\tON 1 1\n", "EventLog")]
    [DataRow("Flat 1\nTime;Speed (m/s)\n", "WalksCsv")]
    public void TheKindIsToldFromTheContent(string text, string kind)
    {
        using var folder = new TempFolder();

        Assert.AreEqual(kind, Recording.Detect(folder.Write("file.dat", text)).ToString());
    }

    [TestMethod]
    [DataRow("", "is empty")]
    [DataRow("# note\n{ \"home\": \"h001\" }\n", "line 2 is")]
    [DataRow("2026-03-02 08:15:30 INFO the service started\n", "not a capture, an event log or a CSV of walks")]
    [DataRow("sensor,state\nM1,ON\n", "no column of times")]
    [DataRow("time,stride_m\n2026-03-02 08:15:30,1.2\n", "no column of sensors, and none of speeds")]
    [DataRow("2026-03-02 08:15:30,1.2,0.9\n", "no column that plainly holds")]
    [DataRow("2026-03-02 08:15:30 M1 an\n2026-03-02 08:15:35 M1 aus\n", "no column that plainly holds")]
    public void OtherFilesAreRefusedWithTheReason(string text, string expected)
    {
        using var folder = new TempFolder();

        Assert.Contains(
            expected, Assert.ThrowsExactly<BadInputException>(() => Recording.Detect(folder.Write("file", text))).Message);
    }

    private string Rewrite(string text)
    {
        using var folder = new TempFolder();
        using var written = new StringWriter();
        CaptureFile.Write(written, CaptureFile.Read(folder.Write("capture.txt", text), _warnings.Add));
        return written.ToString();
    }
}
