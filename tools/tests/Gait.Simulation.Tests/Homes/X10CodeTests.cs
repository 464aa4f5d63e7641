using System.Text.RegularExpressions;
using Gait.Model.Homes;
using Gait.Simulation.Homes;
using Gait.Testing;

namespace Gait.Simulation.Tests.Homes;

[TestClass]
internal sealed partial class X10CodeTests
{
    [TestMethod]
    [DataRow("A1", SensorKind.Motion, true, ReceiverModel.W800, "609F00FF")]
    [DataRow("A16", SensorKind.Motion, false, ReceiverModel.W800, "649B7887")]
    [DataRow("A1", SensorKind.Motion, true, ReceiverModel.Mr26a, "D5AA6000AD")]
    [DataRow("SEC-3F", SensorKind.Contact, true, ReceiverModel.W800, "3F3004FB")]
    [DataRow("SEC-01", SensorKind.Motion, false, ReceiverModel.W800, "010E8C73")]
    [DataRow("SEC-3F", SensorKind.Contact, true, ReceiverModel.Mr26a, "")]
    public void FramesAreThePublishedOnes(string address, SensorKind kind, bool active, ReceiverModel receiver, string expected) =>
        Assert.AreEqual(expected, Convert.ToHexString(X10Code.Of(address, kind, active).Frame(receiver)));

    [TestMethod]
    public void EveryRecordedOnAndOffFrameIsReproduced()
    {
        string[][] rows =
        [
            .. File.ReadLines(Repository.SharedData("x10-frames.tsv"))
                .Select(line => line.Split('\t'))
                .Where(row => row[1] == "standard" && OnOrOff().IsMatch(row[2])),
        ];

        Assert.IsGreaterThan(30, rows.Length);
        foreach (string[] row in rows)
        {
            string[] meaning = row[2].Split(' ');
            byte[] frame = X10Code.Standard(meaning[0], meaning[1] == "ON").Frame(ReceiverModel.W800);
            Assert.AreEqual(row[0], BitConverter.ToString(frame).Replace('-', ' '), row[2]);
        }
    }

    [GeneratedRegex(@"^[A-P]\d+ (ON|OFF)$")]
    private static partial Regex OnOrOff();
}
