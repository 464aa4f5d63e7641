using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Text;
using Gait.Testing;
using NodaTime;

namespace Gait.Data.Tests.Reading;

/// <summary>Tables of walks, and through them the reader of all tables. T1 and T2 stand for two times.</summary>
[TestClass]
internal sealed class SpeedTableTests
{
    private const string Both = "10:00 1250|10:01 900";

    private readonly List<string> _warnings = [];

    [TestMethod]
    [DataRow("time,speed_m_s\nT1,1.25\nT2,0.9")]
    [DataRow("sep=;\r\ntime;speed_m_s\r\nT1;1,25\r\nT2;0,9\r\n")]
    [DataRow("Walks, flat 1,\n\n Speed (m/s) , Time ,note\n\"1,25\",T1,\"two\nlines\"\n,,\n0.9,T2,5\" step\n")]
    [DataRow("time\tspeed_m_s\rT1\t1.25\t\r# later\rtime\tspeed_m_s\rT2\t9E-1\r")]
    [DataRow("Exported,T1\nGait speed (km/h),day,clock\n4.5,2026-03-14,10:00\n3.24,2026-03-14,10:01")]
    [DataRow("date,time,velocity\n2026-03-14 00:00:00,10:00 AM,125 cm/s\n2026-03-14 00:00:00,10:01 AM,0.9")]
    [DataRow("time,speed,unit\nT1,4.5,km/h\nT2,90,cm/s")]
    [DataRow("time,Speed (ft/s)\nT1,4.101\nT2,2.953")]
    [DataRow("outcome_time,speed\nT1,125\nT2,90")]
    [DataRow("\"Date Time, GMT-05:00\",speed\n2026-03-14 05:00,125\n2026-03-14 05:01,90")]
    [DataRow("Date (UTC+5:30),Time,speed\n2026-03-14,15:30,125\n2026-03-14,15:31,90")]
    [DataRow("date,time,speed\n46095,0.416666667,125\n46095,10:01,90")]
    [DataRow("trial,time,speed_cm_s\n#1,T1,125\n#2,T2,90")]
    [DataRow("Test Record #,Date / Time of Test,Velocity,Heel X\n1,3/14/26 10:00,125,10\n,,,20\n2,3/14/26 10:01,90,10\n2,3/14/26 10:01,,20")]
    [DataRow("Date / Time of Test,Velocity,Date / Time Stamp\nT1,125,3/14/26 9:58\n,,3/14/26 9:58\n,,3/14/26 9:59\n,,T1\nT2,90,")]
    [DataRow(
        "Patient;A\nTest Time;3/14/2026 10:00\n\n;;Step Length (cm.);Velocity (cm./sec.)\n#Samples;;8;\nMean;;60;125\nMean;Left;61;\n1;Right 1;59;\n"
        + "Patient;A\nTest Time;3/14/2026 10:01\n\n;;Step Length (cm.);Velocity (cm./sec.)\nMean;;55;90\nSD;;2;11\n")]
    public void TablesAsPeopleSaveThemGiveTheSameWalks(string text)
    {
        Assert.AreEqual(Both, Read(text));
        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    [DataRow("T1,1.25\nT2,0.9", "no header, so column 2 was read as the speed")]
    [DataRow("0;T1;125\n1;T2;90", "column 3")]
    [DataRow("time,speed_m_s,note\nT1,1.25,\"\nT2,0.9,\"", "line 2: a quotation mark is not closed")]
    [DataRow("time,speed_m_s,note\nT1,1.25,\"cane\nT2,0.9,", "line 2: a quotation mark is not closed")]
    [DataRow("time,speed_m_s\nT1,1.25\n#T1,1.0\nT2,0.9", "line 3: skipped: it starts with #")]
    [DataRow("T1,1.0\ntime,speed_m_s\nT1,1.25\nT2,0.9", "line 1: skipped: it stands above the header")]
    [DataRow("title\ntime,speed_m_s\nT1,1.25\n\nT1,1,25\nT2,0.9", "line 5: skipped: 3 cells under 2 columns")]
    [DataRow("time,speed_m_s,note\nT1,1.25,\"a\nb\"\nT1,NaN,\nT2,0.9,", "line 4: skipped: speed_m_s is \"NaN\"")]
    [DataRow("time,speed\nT1,1.25\nT1,99\nT2,0.9", "line 3: skipped: speed is \"99\", not a walking speed in m/s")]
    [DataRow("time,speed\nT1,125\nT1,1\nT2,90", "line 3: skipped: speed is \"1\", not a walking speed in cm/s")]
    [DataRow("time,speed\n,(km/h)\nT1,4.5\nT2,3.24", "line 2: skipped")]
    [DataRow("time,speed\nT1,1.25\n46095.42,1\nT2,0.9", "a spreadsheet's number for 2026-03-14, with too few decimals")]
    [DataRow("date,time,speed\n2026-03-14,10:00,1.25\n2026-03-14,15:30.1,1\n2026-03-14,10:01,0.9", "only minutes and seconds")]
    [DataRow("time,speed,note\n46095.41666667,1.25,\"\n46095.41736112,0.9,\"", "line 2: a quotation mark is not closed")]
    [DataRow("homeid,time,speed_m_s\n101,T1,1.25\n102,T2,0.9", "homeid holds several values (\"101\", \"102\")")]
    [DataRow("Patient ID,time,speed_m_s\nh2,T1,1\nh1,T1,1.25\nh3,T1,1\nh1,T2,0.9", "line 2: skipped: Patient ID is \"h2\", not h1")]
    public void WhatIsAssumedOrLeftOutIsNamed(string text, string warning)
    {
        Assert.AreEqual(Both, Read(text));
        Assert.Contains(warning, _warnings.Single());
    }

    [TestMethod]
    [DataRow("time,stride_m\nT1,1\n", "line 1: the header has no column of speeds")]
    [DataRow("when,how far\nT1,1.2\n", "no column of speeds")]
    [DataRow("walk,speed\na,1\n", "no column of times")]
    [DataRow("time,speed\nT1,2.2\nT1,3.1\nT2,3.4\n", "gives no unit")]
    [DataRow("T1,1,25\n", "has no header")]
    [DataRow("time,speed_m_s,Speed m/s\nT1,1,2\n", "two columns are named speed_m_s")]
    public void ATableThatCannotBeTrustedIsRefused(string text, string expected) =>
        Assert.Contains(expected, Assert.ThrowsExactly<BadInputException>(() => Read(text)).Message);

    [TestMethod]
    [DataRow("outcome_time", null)]
    [DataRow("mgmt_date", null)]
    [DataRow("time_utc", "UTC")]
    [DataRow("createdUTC", "UTC")]
    [DataRow("Time (GMT+1)", "UTC+01")]
    public void OnlyAWordOfItsOwnGivesAColumnAZone(string name, string? zone) => Assert.AreEqual(zone, ColumnNames.ZoneIn(name)?.Id);

    [TestMethod]
    [DataRow("Wann;Tempo (km/h);Schritt\nT1;4,5;1\nT2;3,24;1", "speed=2")]
    [DataRow("T1,0.6,125\nT2,0.7,90", "speed=3")]
    [DataRow("time,walk,distance_m\nT1,3.2,4\nT2,5,4.5", "seconds=walk")]
    public void TheUserCanNameTheSpeed(string text, string columns) => Assert.AreEqual(Both, Read(text, columns));

    private string Read(string text, string? columns = null)
    {
        using var folder = new TempFolder();
        string path = folder.Write("walks.csv", text.Replace("T1", "2026-03-14 10:00:00").Replace("T2", "2026-03-14 10:01:00"));
        IEnumerable<SpeedRow> rows = new SpeedTable(Table.Open(path, new() { Columns = columns }), null) { Home = "h1" }
            .Rows(DateTimeZone.Utc, new RowTally(path, _warnings.Add));
        return string.Join('|', rows.Select(row => $"{Timestamps.Format(row.UtcMs!.Value)[11..16]} {row.SpeedMmS:0}"));
    }
}
