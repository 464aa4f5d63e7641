using Gait.Model;
using Gait.Setup.Flashing.Nanoff;

namespace Gait.Setup.Tests.Flashing;

/// <summary>A shell stands in for nanoff.</summary>
[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = "Needs /bin/sh.")]
internal sealed class NanoffProcessTests
{
    [TestMethod]
    public async Task TheSecretComesThroughAPipeAndTheFolderGoes()
    {
        var call = new NanoffCall("-c", $"echo $TMPDIR; ls; cat plain {NanoffCall.SecretPath}; echo left > $TMPDIR/backup; exit 7")
        {
            Files = new Dictionary<string, byte[]> { ["plain"] = "pins\n"u8.ToArray() },
            Secret = "hunter2"u8.ToArray(),
        };

        NanoffResult result = await new NanoffProcess("/bin/sh").RunAsync(call, CancellationToken.None);

        string[] lines = result.Output.Split('\n');
        Assert.AreEqual("plain pins hunter2", string.Join(' ', lines[1..]));
        Assert.AreEqual(7, result.ExitCode);
        Assert.Contains("gait-flash-", lines[0]);
        Assert.IsFalse(Directory.Exists(lines[0]));
    }

    [TestMethod]
    public async Task AHungNanoffIsStopped()
    {
        var nanoff = new NanoffProcess("/bin/sh") { Limit = TimeSpan.FromMilliseconds(50) };

        var failure = await Assert.ThrowsExactlyAsync<JobFailedException>(
            () => nanoff.RunAsync(new NanoffCall("-c", "sleep 600"), CancellationToken.None));

        Assert.Contains("did not finish", failure.Message);
    }
}
