using System.Text;
using Gait.Model.Updates;
using Gait.Testing;
using GatewayFirmware.Emulation;
using GatewayFirmware.Updates;

namespace Gait.Cli.Tests.Updating;

/// <summary>
/// Opens version 1 of the loader's files and of a key: 0.3.1 was kept, and 0.3.2 hung. Their HMACs were made with another
/// implementation. The fixture must never be regenerated.
/// </summary>
[TestClass]
internal sealed class UpdateFormatTests
{
    private static readonly string Fixture = Repository.PathOf("tools/tests/Gait.Cli.Tests/Updating/Fixtures/update-v1");

    [TestMethod]
    public void TheLoaderStartsTheKeptImageAndNamesTheRollback()
    {
        var flash = new EmulatedFlash(1 << 20);
        Array.ForEach(Directory.GetFiles(Fixture), file => flash.Install(Path.GetFileName(file), File.ReadAllBytes(file)));
        var loader = new HmacLoader(flash, new EmulatedMachine(seed: 1));

        Updater updater = loader.Boot(nowUs: 0);

        Assert.AreEqual("core and application of 0.3.1", Encoding.ASCII.GetString(loader.Loaded));
        Assert.AreEqual(
            """{"board":"9f3a01c2d4e5f607","version":"0.3.1","phase":"settled","attempts":2,"next":null,"received":0,"rolledBack":{"version":"0.3.2","why":"hung"}}""",
            updater.State);
    }

    [TestMethod]
    public void TheToolWritesTheHeadThatThoseLoadersTake()
    {
        UpdateKey key = UpdateKey.Parse(File.ReadAllText(Path.Combine(Fixture, "update.key")), "update.key");
        var image = new UpdateImage("0.3.1", ["mscorlib 1.17.11.0"], ["core"u8.ToArray(), " and application of 0.3.1"u8.ToArray()]);

        Assert.AreEqual(File.ReadAllText(Path.Combine(Fixture, "gg-u1-a.head")), Encoding.ASCII.GetString(image.HeadFor(key, attempt: 1)));
    }
}
