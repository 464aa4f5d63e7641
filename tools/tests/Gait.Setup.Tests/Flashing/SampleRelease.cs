using Gait.Setup.Flashing.Images;
using Gait.Testing;
using GatewayFirmware.Emulation;

namespace Gait.Setup.Tests.Flashing;

/// <summary>A release's two images, with letters in place of code.</summary>
internal static class SampleRelease
{
    public static DeviceImage Write(TempFolder folder, string version, bool loads = true, string corlib = "1.17.11.0", int coreBytes = 9001)
    {
        (ImageAssembly, byte[]) Part(string name, string itsVersion, int bytes) =>
            (new(name, itsVersion, bytes), [.. Enumerable.Range(0, bytes).Select(i => (byte)(name + itsVersion)[i % (name.Length + itsVersion.Length)])]);

        (ImageAssembly, byte[])[] libraries = [Part("mscorlib", corlib, 10), Part("GatewayFirmware.Updates", "1.0.0.0", 7)];
        libraries[0].Item1 = libraries[0].Item1 with { NativeVersion = "100.5.0.24", NativeChecksum = "0x1549C856" };
        (ImageAssembly, byte[] Pe) application = Part("GatewayFirmware.Esp32", $"{version}.0", 1001);
        application.Pe[0] = loads ? application.Pe[0] : EmulatedLoader.Unloadable;
        string path = folder.PathOf($"gateway-{version}.bin");
        DeviceImage.Write(LoaderImages.LoaderPathOf(path), "1.17.0.339", [.. libraries, Part("GatewayFirmware.Loader", $"{version}.0", 9)]);
        return DeviceImage.Write(path, "1.17.0.339", [libraries[0], Part("GatewayFirmware.Core", $"{version}.0", coreBytes), libraries[1], application]);
    }
}
