using Gait.Gateway.Hosting;
using Gait.Model.Conditions;
using Gait.Model.Messages;

namespace Gait.Gateway.Tests.Hosting;

[TestClass]
internal sealed class AlertLogTests
{
    [TestMethod]
    public void OnlyChangesAreSaidAndEachCureOnce()
    {
        var said = new List<string>();
        var log = new AlertLog(said.Add);
        var well = new Health("9f3a01c2");
        Health ill = well with { Alerts = [new Alert("band-jammed"), new Alert("low-battery", "door")] };

        Array.ForEach([well, ill, ill, ill with { Alerts = [ill.Alerts[1]] }, well], log.Update);

        string[] expected =
        [
            "Alerts: band-jammed, low-battery (door).",
            $"band-jammed: {Condition.Of(ill.Alerts[0]).Text}",
            "low-battery: Sensor door has a low battery. Change its batteries, then run `gait learn`: its address may change.",
            "Alerts: low-battery (door).",
            "No alerts any more.",
        ];
        CollectionAssert.AreEqual(expected, said);
    }
}
