using Gait.Analysis.Residents;
using Gait.Model.Tags;

namespace Gait.Analysis.Tests.Residents;

[TestClass]
internal sealed class MovementModelTests
{
    private static readonly double[] Even = [0.25, 0.25, 0.25, 0.25];

    [TestMethod]
    public void WithoutADirectionItIsThePapersTableWithItsRowsNormalised()
    {
        double[] table = [0.2, 0.6, 0, 0.2, 0.3, 0.2, 0.5, 0, 0, 1 / 3.0, 1 / 3.0, 1 / 3.0, 0.25, 0, 0.25, 0.5];

        foreach ((double expected, double actual) in table.Zip(new MovementModel(0, Even).Transitions.SelectMany(row => row)))
        {
            Assert.AreEqual(expected, actual, 1e-12);
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(-1)]
    public void SomeoneWhoGoesTheOtherWayDidNotMakeTheWalk(int direction)
    {
        TagState[] rightwards =
            [TagState.Left, TagState.Left, TagState.Left, TagState.Test, TagState.Right, TagState.Right, TagState.Right];
        double[] samples = [.. rightwards.SelectMany(seen => Enum.GetValues<TagState>().Select(state => state == seen ? 0.0 : -6))];

        (double through, double past) = new MovementModel(direction, Even).Viterbi(samples);

        Assert.AreEqual(direction, Math.Sign(through - past));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(0)]
    [DataRow(-1)]
    public void ViterbiAgreesWithTryingEverySequence(int direction)
    {
        var random = new Random(direction);
        double[] occupancy = [0.1, 0.2, 0.3, 0.4];
        double[] samples = [.. Enumerable.Range(0, 28).Select(_ => -5 * random.NextDouble())];
        var model = new MovementModel(direction, occupancy);
        double Score(int[] states) => Math.Log(occupancy[states[0]])
            + states.Select((state, i) => samples[(4 * i) + state]).Sum()
            + states.Zip(states.Skip(1), (from, to) => Math.Log(model.Transitions[from][to])).Sum();
        ILookup<bool, double> scores = Enumerable.Range(0, 1 << 14)
            .Select(code => Enumerable.Range(0, 7).Select(i => (code >> (2 * i)) & 3).ToArray())
            .ToLookup(states => states.AsSpan(2, 3).Contains((int)TagState.Test), Score);

        (double through, double past) = model.Viterbi(samples);

        Assert.AreEqual(scores[true].Max(), through, 1e-9);
        Assert.AreEqual(scores[false].Max(), past, 1e-9);
    }
}
