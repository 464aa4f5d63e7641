using Gait.Benchmarks.Backend.Experiments;
using Gait.Data.Storage;
using Gait.Testing;

namespace Gait.Server.Tests.Collecting;

/// <summary>The benchmark `slips`, at a small size.</summary>
[TestClass]
internal sealed class SlipSimulationTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public SlipSimulationTests() => Database.Open(Empty, create: true).Dispose();

    private string Empty => _folder.PathOf("empty.db");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public void EachSlipAloneLosesOnlyWhatItDestroys()
    {
        foreach (Slip slip in Enum.GetValues<Slip>())
        {
            using var run = new SlipRun(seed: (int)slip, Empty, [slip]);
            SlipOutcome outcome = run.Run();

            Assert.IsEmpty(outcome.Breaches, $"{outcome}");
            Assert.AreEqual((0, 0), (outcome.Unknowable, outcome.Overcounted), $"{outcome}");
            Assert.AreEqual(slip == Slip.DiskFullThenRestart, outcome.Counted > 0, $"{outcome}");
        }
    }

    [TestMethod]
    [DataRow(100113, DisplayName = "An absurd seq before an erasure")]
    [DataRow(100807, DisplayName = "An absurd seq and a wrong clock before the board leaves")]
    [DataRow(100668, DisplayName = "A wrong clock before the board leaves")]
    public void AHardMixKeepsTheInvariant(int seed)
    {
        using var run = new SlipRun(seed, Empty);
        SlipOutcome outcome = run.Run();

        Assert.AreEqual((0, 0), (outcome.Breaches.Count, outcome.Overcounted), $"{outcome}");
    }

    [TestMethod]
    public void RandomMixesKeepTheInvariant()
    {
        for (int seed = 1; seed <= 15; seed++)
        {
            using var run = new SlipRun(seed, Empty);
            SlipOutcome outcome = run.Run();

            Assert.IsEmpty(outcome.Breaches, $"{outcome}");
            Assert.IsGreaterThan(0, outcome.StoredTrue + outcome.StoredFlagged);
        }
    }
}
