using System.Text;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Testing;

namespace Gait.Model.Tests.Messages;

[TestClass]
internal sealed class PayloadsTests
{
    private const string WalkJson =
        """{"epoch":"9f3a01c2","seq":1207,"t":1772439330120,"dir":1,"v":1023,"at":[0,610,null,1790],"flags":16}""";

    [TestMethod]
    public void TheDocumentedRecordsAreRead()
    {
        Walk walk = Payloads.Walk(Documented("walk"));
        EventBatch batch = Payloads.Events(Documented("events"));

        Assert.AreEqual(new Walk("9f3a01c2", 1207, 1772439330120, 1, 1023, walk.AtMs, WalkFlag.NotCalibrated) { Tag = "fec6c3aa" }, walk);
        CollectionAssert.AreEqual(new int?[] { 0, 610, null, 1790 }, walk.AtMs.ToArray());
        Assert.AreEqual(88, batch.Seq);
        Assert.AreEqual(new Firing(1772439339320, "door", Active: false), batch.Firings.Last());
    }

    [TestMethod]
    public void TheDocumentedReportsAreRead()
    {
        Health health = Payloads.Health(Documented("health"));

        Assert.AreEqual(new StreamHealth(1208, 0, 0), health.Walks);
        Assert.AreEqual(("synced", "dropped", 14L), (health.ClockState, health.LastFault, health.RadioAgeS));
        Assert.IsNull(health.SensorAgesS["line3"]);
        Assert.AreEqual(new Alert("line-sensor-missing", "line3"), health.Alerts.Single());
        Assert.AreEqual(new Reply(1772439330120, true, "resending") { From = 1190, To = 1207 }, Payloads.Reply(Documented("reply")));
        Assert.AreEqual(new RadioBurst(5120400, "B9", "on", 5), Payloads.Radio(Documented("radio")));
        Assert.AreEqual(new GatewayStatus(false, null), Payloads.Status("""{"state":"offline"}"""u8.ToArray()));
    }

    [TestMethod]
    public void ACommandIsWrittenAsDocumented() => CollectionAssert.AreEqual(
        Documented("command"), GatewayCommand.Resend(Topics.Walk, "9f3a01c2", 1190, 1207).Encode(1772439330120));

    [TestMethod]
    public void WhatALaterReleaseAddsIsLetThrough()
    {
        Walk walk = Payloads.Walk(Edited("\"flags\":16", "\"flags\":80,\"stride\":{\"cm\":[50]}"));

        Assert.AreEqual(80, (int)walk.Flags);
    }

    [TestMethod]
    public void AWalkMayHaveNoTime() => Assert.IsNull(Payloads.Walk(Edited("1772439330120", "null")).UtcMs);

    [TestMethod]
    [DataRow("9f3a01c2", "9f3a01cg", "`epoch`")]
    [DataRow("9f3a01c2", "\\ud800", "UTF-8")]
    [DataRow("1207", "0", "`seq`")]
    [DataRow("1772439330120", "1000", "`t`")]
    [DataRow("\"t\":1772439330120,", "", "`t` is missing")]
    [DataRow("\"dir\":1", "\"dir\":0", "`dir`")]
    [DataRow("1023", "\"1023\"", "`v`")]
    [DataRow("1023", "10.5", "`v`")]
    [DataRow("1023", "2501", "`v`")]
    [DataRow("1023", "1023,\"v\":500", "repeats")]
    [DataRow("610,null,", "", "`at`")]
    [DataRow("}", "", "JSON")]
    [DataRow(WalkJson, "[1]", "object")]
    public void AnImpossibleWalkIsRefusedByField(string from, string to, string reason) =>
        Assert.Contains(reason, Assert.ThrowsExactly<BadInputException>(() => Payloads.Walk(Edited(from, to))).Message);

    [TestMethod]
    public void DamagedPayloadsAreReadOrRefusedAndNothingElse()
    {
        var random = new Random(1);
        int refused = 0;
        (string Name, Func<ReadOnlyMemory<byte>, object> Read)[] readers =
            [("walk", Payloads.Walk), ("events", Payloads.Events), ("health", Payloads.Health), ("reply", Payloads.Reply)];
        foreach ((string name, Func<ReadOnlyMemory<byte>, object> read) in readers)
        {
            byte[] sound = Documented(name);
            for (int i = 0; i < 500; i++)
            {
                byte[] damaged = [.. sound];
                damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
                try
                {
                    read(damaged);
                }
                catch (BadInputException)
                {
                    refused++;
                }
            }
        }

        Assert.IsGreaterThan(1000, refused);
    }

    [TestMethod]
    public void AReplyCannotSteerTheTerminal() =>
        Assert.AreEqual(" [2Jno", Payloads.Reply("""{"id":null,"ok":false,"detail":"\u001b[2Jno"}"""u8.ToArray()).Detail);

    [TestMethod]
    [DataRow("gait/v1/h001/walk", "h001", "walk")]
    [DataRow("gait/v2/h001/walk", null, null)]
    [DataRow("gait/v1//walk", null, null)]
    [DataRow("gait/v1/h001", null, null)]
    public void ATopicGivesItsHomeAndName(string topic, string? home, string? name) =>
        Assert.AreEqual((home is not null, home, name), (Topics.TryParse(topic, out string? found, out string? last), found, last));

    private static byte[] Edited(string from, string to) =>
        Encoding.UTF8.GetBytes(WalkJson.Replace(from, to, StringComparison.Ordinal));

    private static byte[] Documented(string heading) => Encoding.UTF8.GetBytes(string.Concat(
        File.ReadLines(Repository.PathOf("docs/mqtt.md"))
            .SkipWhile(line => line != $"## {heading}")
            .SkipWhile(line => line != "```json")
            .Skip(1)
            .TakeWhile(line => line != "```")));
}
