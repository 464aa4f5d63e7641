using Gait.Gateway.Hosting;
using Gait.Testing;

namespace Gait.Gateway.Tests.Hosting;

[TestClass]
internal sealed class FileFlashTests
{
    [TestMethod]
    public void ItKeepsThePortsPromises()
    {
        using var folder = new TempFolder();
        var flash = new FileFlash(folder.Root);
        byte[] buffer = new byte[4];

        flash.Append("gg-a", [1, 2, 9], 2);
        flash.Append("gg-a", [3], 1);
        flash.Append("gg-b", [4], 1);
        flash.Delete("gg-b");
        flash.Delete("gg-never");

        Assert.AreEqual("gg-a", flash.List().Single());
        Assert.AreEqual((3, -1), (flash.Length("gg-a"), flash.Length("gg-b")));
        Assert.AreEqual(2, flash.Read("gg-a", 1, buffer, 4));
        CollectionAssert.AreEqual(new byte[] { 2, 3, 0, 0 }, buffer);
        Assert.AreEqual(0, flash.Read("gg-a", 7, buffer, 4));
        if (!OperatingSystem.IsWindows())
        {
            Assert.AreEqual(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder.PathOf("gg-a")));
        }
    }
}
