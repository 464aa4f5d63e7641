using Gait.Desktop.Hosting;
using Gait.Formats.Messages;

namespace Gait.Desktop.Tests.Hosting;

[TestClass]
internal sealed class AlertLogTests
{
    [TestMethod]
    public void OnlyChangesAreSaid()
    {
        var said = new List<string>();
        var log = new AlertLog(said.Add);
        var well = new Health("9f3a01c2");
        Health ill = well with { Alerts = [new Alert("band-jammed"), new Alert("low-battery", "door")] };

        Array.ForEach([well, ill, ill, well], log.Update);

        Assert.AreEqual("Alerts: band-jammed, low-battery (door). No alerts any more.", string.Join(' ', said));
    }
}
