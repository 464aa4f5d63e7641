using Gait.Model;
using Gait.Setup.Flashing.Images;
using Gait.Testing;

namespace Gait.Setup.Tests.Flashing;

[TestClass]
internal sealed class DeviceImageTests
{
    private static readonly (ImageAssembly, byte[])[] Parts =
        [(new("a", "1.0.0.0", 5, "100.0.0.1", "0x0000ABCD"), [1, 2, 3, 4, 5]), (new("b", "0.1.0.0", 4), [6, 7, 8, 9])];

    [TestMethod]
    public void AssembliesArePaddedToFourBytesAndListed()
    {
        using var folder = new TempFolder();

        DeviceImage.Write(folder.PathOf("app.bin"), "1.2.3.4", Parts);

        ImageManifest manifest = DeviceImage.Open(folder.PathOf("app.bin")).Manifest;
        Assert.AreEqual("010203040500000006070809", Convert.ToHexString(File.ReadAllBytes(folder.PathOf("app.bin"))));
        Assert.AreEqual(("1.2.3.4", 12), (manifest.Firmware, manifest.Bytes));
        Assert.IsTrue(manifest.Assemblies.SequenceEqual(Parts.Select(part => part.Item1)));
    }

    [TestMethod]
    public void AnImageWithoutItsOwnManifestIsRefused()
    {
        using var folder = new TempFolder();
        string path = DeviceImage.Write(folder.PathOf("app.bin"), "1.2.3.4", Parts).FullPath;
        string Refusal() => Assert.ThrowsExactly<BadInputException>(() => DeviceImage.Open(path)).Message;

        File.AppendAllText(path, "x");
        Assert.Contains("is not the .bin file", Refusal());
        File.Delete(folder.PathOf("app.json"));
        Assert.Contains("app.json is missing", Refusal());
    }
}
