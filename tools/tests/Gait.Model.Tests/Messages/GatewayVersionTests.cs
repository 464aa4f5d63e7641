using Gait.Model.Messages;

namespace Gait.Model.Tests.Messages;

[TestClass]
internal sealed class GatewayVersionTests
{
    [TestMethod]
    [DataRow("0.2.11", true)]
    [DataRow("0.3.0", false)]
    [DataRow("0.10.0", false)]
    [DataRow("nightly", false)]
    [DataRow(null, false)]
    public void OnlyAVersionBelowTheLowestIsTooOld(string? version, bool isTooOld) =>
        Assert.AreEqual(isTooOld, GatewayVersion.IsTooOld(version));
}
