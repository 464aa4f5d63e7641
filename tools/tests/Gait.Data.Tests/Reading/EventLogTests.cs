using System.Text;
using System.Text.RegularExpressions;
using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Testing;
using NodaTime;

namespace Gait.Data.Tests.Reading;

[TestClass]
internal sealed class EventLogTests
{
    private static readonly Home Flat = new(
        "h", [new("M1", "B9"), new("12"), new("bed room"), new("door", Kind: SensorKind.Entrance)])
    {
        Zone = DateTimeZoneProviders.Tzdb["Europe/Berlin"],
    };

    private readonly List<string> _warnings = [];

    [TestMethod]
    [DataRow("2026-03-02 09:15:30.120 M1 ON", "08:15:30.120 M1 True")]
    [DataRow("2026-03-02\t09:15:30.12088\tm1\ton  2 15\t", "08:15:30.120 M1 True")]
    [DataRow("\"2026-03-02\";\"09:15:30,120\";\"b9\";\"ON\"", "08:15:30.120 M1 True")]
    [DataRow("2026-03-02,09:15:30,12,ON", "08:15:30.000 12 True")]
    [DataRow("2026-03-02T09:15:30.120Z bed room ON", "09:15:30.120 bed room True")]
    [DataRow("2026-03-02 09:15:30.120 door OPEN", "08:15:30.120 door True")]
    [DataRow("2026-03-02 09:15:30.120 door CLOSE", "08:15:30.120 door False")]
    [DataRow("2026-03-02 09:15:30.120 door OFF", "08:15:30.120 door False")]
    [DataRow("2026-03-02 09:15:30.120 M1 OFF", "")]
    public void ARowGivesItsFiring(string row, string expected)
    {
        Assert.AreEqual(expected, Read(row));
        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    [DataRow("T1 M1 Hall Hall ON Control4-Motion|T2 12 Ignore Bed ON Control4-Motion|T2 T1 Ignore Temp 21 Control4-Temperature")]
    [DataRow("T1 Door M1 ON Other_Activity|T2 Living room 12 ON Sleep|T2 Door M1 OFF Sleep")]
    [DataRow("T1,Hall,M1,ON|T2,Living room,12,ON")]
    [DataRow("entity_id,state,last_changed|12,on,T2|12,unavailable,T2|M1,on,T1|M1,off,T2")]
    [DataRow("Start time\tEnd time\tID\tVal|----\t----\t--\t---|T1\tT2\tM1\t1|T2\tT2\t12\t1")]
    [DataRow("Start time    \tEnd time  \tLocation\tType\tPlace|T1\t\tT2\t\tM1\t\tPIR\tHall|T2\t\tT2\t\t12\tPIR\tHall")]
    [DataRow("T1\tT2\tM1\t1|T2\tT2\t12\t1")]
    [DataRow("patient_id,location_name,date|x1,M1,T1|x1,12,T2")]
    [DataRow("T1,M1|T2,12")]
    [DataRow("time,sensor,state|1772439330.12,M1,1.0|1772439331000,12,1.0|1772439332,12,0.0")]
    [DataRow("1772439330120000 M1 ON|1772439331000000 12 ON")]
    [DataRow(",time,sensor,state|0,T1,M1,ON|1,T2,12,ON")]
    [DataRow("11,T1,M1,1|12,T2,12,1|13,T2,M1,0")]
    [DataRow("\"time\",\"sensor\",\"state\"|\"1\",\"T1\",\"M1\",\"ON\"|\"2\",\"T2\",\"12\",\"ON\"")]
    [DataRow("home,time,sensor,state|h,T1,M1,1|other,T1,12,1|h,T2,12,1")]
    [DataRow("# date time sensor state|T1 M1 ON|T2 12 ON begin")]
    [DataRow("Sensor events by time|T1 M1 ON|T2 12 ON")]
    [DataRow("Zeit;Melder;Zustand|T1;M1;ON|T2;12;ON|T2;M1;OFF")]
    [DataRow("ON M1 T1|ON 12 T2")]
    [DataRow("Time (UTC),Sensor|2026-03-02 08:15:30.120,M1|2026-03-02 08:15:31,12")]
    [DataRow("time,sensor,event|T1,M1,Motion started|T2,12,motion_detected|T2,M1,Motion stopped|T1,12,No motion detected")]
    [DataRow("T1 M1 motion active|T2 12 motion active|T2 M1 motion inactive")]
    [DataRow("T1 M1 motion started|T2 12 motion started|T2 M1 motion stopped")]
    [DataRow("time,sensor,status,value|T1,M1,active,1|T2,12,active,1|T2,M1,active,0")]
    [DataRow("time,sensor,event,reading|T1,M1,motion,1|T2,12,motion,1|T2,M1,motion,0")]
    [DataRow("time,where,what|46083.385765278,M1,ON|46083.385775463,12,ON")]
    [DataRow("2026-03-02 9:15:30.120 a.m. M1 ON|2026-03-02 9:15:31 a.m. 12 ON")]
    [DataRow("T1 M1 present|T2 12 present|T2 M1 absent")]
    [DataRow("T1 [bus] - M1 changed from OFF to ON|T2 [bus] - 12 changed from OFF to ON|T2 [bus] - M1 changed from ON to OFF")]
    [DataRow("T1 Item 'M1' changed from NULL to ON|T2 Item '12' changed from OFF to ON|T2 Item 'M1' changed from ON to OFF")]
    [DataRow("T1 M1 OFF -> ON|T2 12 OFF -> ON|T2 M1 ON -> OFF")]
    [DataRow("time,sensor,message|T1,M1,changed from OFF to ON|T2,12,off->on|T2,M1,ON to OFF")]
    [DataRow("time,sensor,old_state,new_state|T1,M1,off,on|T2,12,off,on|T2,M1,on,off")]
    [DataRow("time,sensor,previous value,value|T1,M1,0,1|T2,12,0,1|T2,M1,1,0")]
    [DataRow("time,sensor,state,to_state|T1,M1,off,on|T2,12,off,on|T2,M1,on,off")]
    [DataRow("time,sensor,online,state|T1,M1,true,1|T2,12,false,1|T2,M1,true,0")]
    [DataRow("time,sensor,state,current|T1,M1,on,0|T2,12,on,0|T2,M1,off,1")]
    [DataRow("time,sensor,state|T1,M1,OFF > ON|T2,12,OFF > ON|T2,M1,ON > OFF")]
    [DataRow("time,sensor,message|T1,M1,changed from 'off' to 'on'|T2,12,changed from 'off' to 'on'|T2,M1,changed from 'on' to 'off'")]
    [DataRow("T1 M1 FROM OFF TO ON|T2 12 FROM OFF TO ON|T2 M1 FROM ON TO OFF")]
    [DataRow("time,timezone,sensor|2026-03-02 08:15:30.120,UTC,M1|2026-03-02 08:15:31Z,UTC,12")]
    [DataRow("date,time,sensor,utc_offset|2026-03-02,03:15:30.120,M1,-05:00|2026-03-02,04:15:31,12,-04:00")]
    [DataRow("time,sensor,tz|2026-03-02 03:15:30.120,M1,America/New_York|2026-03-02 03:15:31,12,America/New_York")]
    [DataRow("AM/PM,time,sensor|PM,2026-03-02 5:15:30.120,M1|PM,2026-03-02 5:15:31,12", "16")]
    [DataRow("ts,time,sensor|T2,T1,M1|T1,T2,12")]
    public void EveryLayoutGivesTheSameFirings(string rows, string hour = "08")
    {
        string text = Regex.Replace(rows, "T[12](?! Ignore)", time => time.Value == "T1" ? "2026-03-02 09:15:30.120" : "2026-03-02 09:15:31");
        using var folder = new TempFolder();

        Assert.AreEqual($"{hour}:15:30.120 M1 True|{hour}:15:31.000 12 True", Read(text.Replace('|', '\n')));
        Assert.AreEqual(RecordingKind.EventLog, Recording.Detect(folder.Write("log", text.Replace('|', '\n')), Flat));
    }

    [TestMethod]
    [DataRow("start,end,sensor\n2026-03-02 09:00:01,2026-03-02 09:00:05,door")]
    [DataRow("2026-03-02 09:00:01 door ABSENT\n2026-03-02 09:00:05 door PRESENT")]
    public void AContactOpensAndCloses(string text) => Assert.AreEqual("08:00:01.000 door True|08:00:05.000 door False", Read(text));

    [TestMethod]
    [DataRow("1970-01-01 01:00:12.345")]
    [DataRow("2000-01-03 01:00:12.345")]
    [DataRow("2062-03-02 09:00:02.500")]
    public void AnAbsurdRowIsSkippedByItsNumber(string time)
    {
        string[] rows = [.. Enumerable.Range(1, 4).Select(second => $"2026-03-02 09:00:0{second}.5 M1 ON")];

        Assert.HasCount(4, Read(string.Join('\n', [.. rows[..2], $"{time} 12 ON", .. rows[2..]])).Split('|'));
        Assert.Contains("line 3: skipped", _warnings[0]);
    }

    [TestMethod]
    public void ALogSortedBySensorComesOutInTimeOrderHoweverLong()
    {
        using var folder = new TempFolder();
        long[] timesMs = [.. Enumerable.Range(0, (2 * TimeOrder.RunRows) + 20_000).Select(index => 1_772_439_330_120 + (index * 700L))];
        IEnumerable<string> rows = timesMs.Index().OrderBy(row => row.Index % 2).Select(row => $"{(row.Index % 2 == 0 ? "M1" : "12")},on,{row.Item}");

        string path = folder.Write("history.csv", string.Join('\n', rows.Prepend("entity_id,state,last_changed")));

        Assert.AreSequenceEqual(timesMs, EventLog.Read(path, Flat, _ => { }).Select(firing => firing.UtcMs).ToArray());
    }

    [TestMethod]
    [DataRow("utf-8", "Ku\u0308che")]
    [DataRow("latin1", "K\u00FCche")]
    public void ANameIsKnownInAnotherFormOrCodePage(string encoding, string name)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("log"), Encoding.GetEncoding(encoding).GetBytes($"2026-03-02 09:00:01.5 {name} ON"));

        var home = new Home("h", [new("K\u00FCche")]) { Log = new() { Encoding = encoding } };

        Assert.AreEqual("K\u00FCche", EventLog.Read(folder.PathOf("log"), home, Assert.Fail).Single().Sensor);
    }

    [TestMethod]
    public void OrderIsRestoredAndAllThatIsLeftOutIsReported()
    {
        string read = Read("""
            2026-03-02 09:00:02.500 M1 ON
            2026-03-02 09:00:01.500 12 ON
            2026-03-02 09:00:02.500 M1 ON
            2026-03-02 09:00:03.500 M1 ONN
            2026-03-02 09:00:04.500 M1
            2026-03-32 09:00:05.500 M1 ON
            2026-03-02 09:00:06.500 T001 21.5
            2026-03-02 09:00:07.500 M1 OFF 2 152026-03-02 09:00:08.500 M1 ON
            """);

        Assert.AreEqual("08:00:01.500 12 True|08:00:02.500 M1 True", read);
        string[] expected =
        [
            "line 4: skipped", "line 5: skipped", "line 6: skipped", "line 8: a second row", "not in the home file: \"T001\"",
            "out of order, the first at line 2", "1 duplicate firing(s), the first at line 3",
        ];
        Assert.HasCount(expected.Length, _warnings);
        Assert.IsEmpty(expected.Where(part => !_warnings.Any(warning => warning.Contains(part))));
    }

    [TestMethod]
    public void TheSameTimeInBothPassesOfTheRepeatedHourIsNoDuplicate()
    {
        string read = Read("2026-10-25 02:10:00.5 M1 ON\n2026-10-25 02:50:00.5 M1 OFF\n2026-10-25 02:10:00.5 M1 ON");

        Assert.AreEqual("00:10:00.500 M1 True|01:10:00.500 M1 True", read);
    }

    [TestMethod]
    public void AFloodOfBadLinesIsCounted()
    {
        Read(string.Concat(Enumerable.Range(100, 100).Select(ms => $"2026-03-02 09:00:02.{ms} M1 ON\n")
            .Concat(Enumerable.Repeat("junk\n", 500))));

        Assert.HasCount(RowTally.MaxListed + 1, _warnings);
        Assert.Contains("skipped 500 lines in all", _warnings[^1]);
    }

    [TestMethod]
    public void WholeSecondsAreWarnedOf()
    {
        Read("2026-03-02 09:00:02 M1 ON\n2026-03-02 09:00:03 12 ON");

        Assert.Contains("too coarse", _warnings.Single());
    }

    [TestMethod]
    public void CasasHome2ReadsWholeWithoutItsDuplicates()
    {
        string path = Repository.SharedData("casas-home2.txt.gz");
        using TextReader reader = TextFile.Open(path);
        string[] motion = [.. reader.ReadToEnd().Split('\n').Where(line => line.EndsWith(" ON", StringComparison.Ordinal))];
        string[][] distinct = [.. motion.Distinct().Select(line => line.Split(' '))];
        var home = new Home("h", [.. distinct.Select(cells => cells[2]).Distinct().Select(id => new Sensor(id))]);

        Firing[] firings = [.. EventLog.Read(path, home, _warnings.Add)];

        Assert.AreEqual(RecordingKind.EventLog, Recording.Detect(path));
        Assert.HasCount(distinct.Length, firings);
        Assert.Contains($"skipped {motion.Length - distinct.Length} duplicate", _warnings[^1]);
    }

    [TestMethod]
    [DataRow("casas-adlmr/P01.txt", "M15")]
    [DataRow("casas-tm000.txt", "BedroomABed")]
    [DataRow("x10-motion-log.tsv", "A3")]
    public void OtherRealLogsGiveEveryFiringOfASensor(string name, string sensor)
    {
        string path = Repository.SharedData(name);
        int expected = File.ReadLines(path).Count(line => line.Contains($"\t{sensor}\tON"));

        Assert.AreEqual(RecordingKind.EventLog, Recording.Detect(path));
        Assert.HasCount(expected, EventLog.Read(path, new Home("h", [new Sensor(sensor)]), _warnings.Add).ToArray());
        Assert.IsGreaterThan(0, expected);
    }

    [TestMethod]
    public void AStateThatIsNotUnderstoodIsNamed()
    {
        Assert.AreEqual("08:15:30.120 M1 True", Read(Dated("time,sensor,event|@,M1,motion|@,12,motion timeout")));
        Assert.Contains("line 3: skipped", _warnings[0]);
    }

    [TestMethod]
    [DataRow("time,sensor,event,lit|@,M1,motion,1|@,12,motion,0", "state=lit")]
    [DataRow("time,sensor,status,value|@,M1,off,on|@,12,on,off", "state=value")]
    [DataRow("@ M1 OFF ON|@ 12 ON OFF", "state=4")]
    [DataRow("received,seen,sensor,state|2026-03-02 09:20:00.5,@,M1,ON", "time=seen")]
    [DataRow("timestamp,time,sensor,state|2026-03-02 09:20:00.5,@,M1,ON", "time=time")]
    [DataRow("timestamp,device_time,sensor,state|2026-03-02 09:20:00.5,@,M1,ON", "time=device_time")]
    [DataRow("time,device,attribute,value|@,M1,motion,active|@,M1,acceleration,inactive", "sensor=device")]
    public void TwoCandidatesAreAQuestionThatTheOptionItPrintsAnswers(string rows, string columns)
    {
        Assert.Contains($"--columns \"{columns}\"", Assert.ThrowsExactly<BadInputException>(() => Read(Dated(rows))).Message);
        Assert.AreEqual("08:15:30.120 M1 True", Read(Dated(rows), new() { Columns = columns }));
    }

    [TestMethod]
    [DataRow("mark;kind;no;on|@;M;1;1|@;L;1;1|@;M;1;0", "sensor=kind+no,state=4", null)]
    [DataRow("Export|Wann;Was;Wert|@;M1;17", "TIME=wann, sensor=Was, state=none", null)]
    [DataRow("02032026-091530.120 M1 ON", null, "ddMMyyyy-HHmmss.fff")]
    [DataRow("day,clock,sensor,state|2/3/26,09.15.30.120,M1,ON", null, "d/M/yy HH.mm.ss.fff")]
    [DataRow("M1 2 3 2026 09:15:30.120 ON", "time=2+3+4+5,sensor=1,state=6", "d M yyyy HH:mm:ss.fff")]
    public void TheUserCanSayWhatTheFileCannot(string rows, string? columns, string? format) =>
        Assert.AreEqual("08:15:30.120 M1 True", Read(Dated(rows), new() { Columns = columns, TimeFormat = format }));

    [TestMethod]
    [DataRow("sensor=device", "no column \"device\"")]
    [DataRow("state=9", "The columns are 1 \"time\", 2 \"sensor\"")]
    [DataRow("colour=2", "--columns has \"colour=2\"")]
    [DataRow("state=2+3", "several columns")]
    public void AWrongChoiceIsRefused(string columns, string expected) => Assert.Contains(
        expected,
        Assert.ThrowsExactly<BadInputException>(() => Read(Dated("time,sensor,state|@,M1,ON"), new() { Columns = columns })).Message);

    [TestMethod]
    [DataRow("Status,Status neu", "OFF,ON", "ON,OFF", "state=4")]
    [DataRow("state,changed_to", "0,1", "1,0", "state=changed_to")]
    [DataRow("status,motion", "ON,1", "ON,0", "state=motion")]
    [DataRow("online,pir", "true,1", "true,0", "state=pir")]
    [DataRow("last_state", "on", "off", "state=last_state")]
    public void TheEndOfAMotionIsNotTakenForAFiring(string names, string motion, string end, string columns)
    {
        string log = ThreeMotions(names, motion, end);

        Assert.Contains($"--columns \"{columns}\"", Assert.ThrowsExactly<BadInputException>(() => Read(log)).Message);
        Assert.AreEqual("08:15:10.500 M1 True|08:15:12.500 M1 True|08:15:14.500 M1 True", Read(log, new() { Columns = columns }));
    }

    [TestMethod]
    [DataRow("Zustand", "AN", "AUS")]
    [DataRow("level", "HIGH", "LOW")]
    [DataRow("change", "OFF / ON", "ON / OFF")]
    public void StatesInUnknownWordsAreNotAllFirings(string name, string motion, string end)
    {
        string log = ThreeMotions(name, motion, end);

        Assert.Contains("replace them with ON and OFF", Assert.ThrowsExactly<BadInputException>(() => Read(log)).Message);
        Assert.HasCount(6, Read(log, new() { Columns = "state=none" }).Split('|'));
    }

    [TestMethod]
    public void ASecondColumnOfTimesIsNoJoinedRow()
    {
        Assert.AreEqual("08:15:30.120 M1 True", Read(Dated("time,received,sensor,state|@,2026-03-02 09:20:00.5,M1,ON")));
        Assert.IsEmpty(_warnings);
    }

    private static string ThreeMotions(string names, string motion, string end) => $"time,sensor,{names}\n"
        + string.Join('\n', Enumerable.Range(10, 6).Select(second => $"2026-03-02 09:15:{second}.5,M1,{(second % 2 == 0 ? motion : end)}"));

    private static string Dated(string rows) => rows.Replace("@", "2026-03-02 09:15:30.120").Replace('|', '\n');

    private string Read(string text, ReadingOptions? options = null)
    {
        using var folder = new TempFolder();
        IEnumerable<Firing> firings = EventLog.Read(folder.Write("log.txt", text), Flat with { Log = options ?? new() }, _warnings.Add);
        return string.Join(
            '|', firings.Select(firing => $"{Timestamps.Format(firing.UtcMs)[11..^1]} {firing.Sensor} {firing.Active}"));
    }
}
