using Gait.Device.SelfTest;
using Gait.Model;
using Gait.Setup.Flashing.Boards;
using GatewayFirmware.SelfTest;

namespace Gait.Setup.Tests.Device;

[TestClass]
internal sealed class SelfTestPlanTests
{
    [TestMethod]
    public void EveryStepIsEitherRunOrReportedAsSkipped()
    {
        string[] all = [.. typeof(Step).GetFields().Select(field => (string)field.GetRawConstantValue()!)];
        foreach (BoardProfile board in BoardProfiles.BuiltIn)
        {
            foreach (ManualStep[] manual in (ManualStep[][])[[], [ManualStep.Router], Enum.GetValues<ManualStep>()])
            {
                var plan = new SelfTestPlan(board, manual);
                CollectionAssert.AreEquivalent(all, plan.Steps.Distinct().Concat(plan.Skipped.Select(finding => finding.Step)).ToArray());
            }
        }
    }

    [TestMethod]
    public void ABoardWithoutTwoFreePinsIsRefused() =>
        Assert.ThrowsExactly<BadInputException>(() => new SelfTestPlan(BoardProfiles.BuiltIn[0] with { SafePins = [4] }, []));
}
