using Gait.Model.Homes;
using Gait.Setup.Drafting;
using Gait.Setup.Learning;
using Gait.Simulation.Homes;

namespace Gait.Setup.Tests.Learning;

[TestClass]
internal sealed class HomeDraftTests
{
    private static readonly DirectionModel Way = new([610, 610, 610], 1000);
    private static readonly Home Calibrated =
        SampleHomes.Flat() with { Line = SampleHomes.Flat().Line! with { Model = new(0.75, Way, Way) } };

    private readonly List<string> _warnings = [];

    [TestMethod]
    public void WalkingACalibratedLineFromTheOtherEndChangesNothing()
    {
        Assert.AreSame(Calibrated, Learn("B15", "B13", "B11", "B9").Home);
        Assert.IsEmpty(_warnings);
    }

    [TestMethod]
    public void AnotherSensorInTheLineVoidsItsModelAndDisplacesTheRoom()
    {
        HomeDraft draft = Learn("B9", "C9", "B13", "B15");

        Assert.IsNull(draft.Line.Model);
        Assert.Contains("calibration was removed", _warnings.Single());
        Assert.AreEqual("bedroom", draft.Displaced().Single().Id);
    }

    [TestMethod]
    public void TakingAnotherRoomsAddressIsPointedOut()
    {
        var draft = new HomeDraft(Calibrated, _warnings.Add);

        draft.Name(draft.Find("kitchen")!, new Wave("C9", IsContact: false));

        Assert.StartsWith("kitchen takes C9, which was bedroom's", _warnings.Single());
    }

    [TestMethod]
    public void RiskyAddressesAreNamed()
    {
        string[] risks = [.. AddressPlan.Risks(Learn("A1", "E5", "F16", "F1").Home)];

        Assert.HasCount(3, risks);
        Assert.Contains("battery change", risks[0]);
        Assert.Contains("misread", risks[1]);
        Assert.Contains("dusk and dawn code of line3", risks[2]);
    }

    private HomeDraft Learn(params string[] addresses)
    {
        var draft = new HomeDraft(Calibrated, _warnings.Add);
        draft.SetLine(new LineFinding(new LineGuess(addresses, [], new UnmatchedFirings(0, [], []), 0), Doubt: null));
        return draft;
    }
}
