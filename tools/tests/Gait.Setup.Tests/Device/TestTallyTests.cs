using Gait.Device;

namespace Gait.Setup.Tests.Device;

[TestClass]
internal sealed class TestTallyTests
{
    private const string Plain = "Test passed,N.C.Plain.0,120|";
    private const string Rows = "Test passed,N.C.Rows.0,5|Test passed,N.C.Rows.1,5|";

    [TestMethod]
    [DataRow("Ready.|" + Plain + Rows + "Done.", true, "3 passed, 0 failed, 0 skipped")]
    [DataRow("Test skipped,N.C.Plain.0,no board|" + Rows, true, "2 passed, 0 failed, 1 skipped")]
    [DataRow("Test failed,N.C.Plain.0,Expected 1.0, got 2|" + Rows, false, "2 passed, 1 failed, 0 skipped")]
    [DataRow("Test failed,N.C.SetUp.0,boom|" + Plain + Rows, false, "3 passed, 1 failed, 0 skipped")]
    [DataRow(Plain + "Test passed,N.C.Rows.0,5|Done.", false, "2 passed, 1 failed, 0 skipped")]
    [DataRow("Ready.|Done.", false, "0 passed, 3 failed, 0 skipped")]
    public void EveryTestMustReport(string output, bool succeeded, string summary)
    {
        var tally = new TestTally(new Dictionary<string, int> { ["N.C.Plain"] = 1, ["N.C.Rows"] = 2 });
        foreach (string line in output.Split('|'))
        {
            tally.Add(line);
        }

        Assert.AreEqual((succeeded, summary), (tally.Succeeded, tally.ToString()));
    }

    [TestMethod]
    public void NoTestsAreAFailure() => Assert.IsFalse(new TestTally(new Dictionary<string, int>()).Succeeded);

    [TestMethod]
    public void AMethodOwesOneResultForEachRow()
    {
        Dictionary<string, int> owed = TestList.Read(typeof(TestTallyTests).Assembly.Location);

        Assert.AreEqual(6, owed[$"{typeof(TestTallyTests)}.{nameof(EveryTestMustReport)}"]);
        Assert.AreEqual(1, owed[$"{typeof(TestTallyTests)}.{nameof(NoTestsAreAFailure)}"]);
    }
}
