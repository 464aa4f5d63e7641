using Gait.Device;
using Gait.Setup.Flashing.Images;
using GatewayFirmware.Updates;

namespace Gait.Setup.Tests.Device;

[TestClass]
internal sealed class ImageRulesTests
{
    private const string Core = "GatewayFirmware.Core";

    private static readonly string WithStaticConstructor = typeof(ImageRulesTests).Assembly.Location;

    [TestMethod]
    public void AStaticFieldsInitialValueIsRefusedInALoadedAssembly() =>
        Assert.Contains(
            breach => breach.StartsWith($"{typeof(ImageRulesTests).FullName} has a static constructor", StringComparison.Ordinal),
            Breaches(Core, 1000));

    [TestMethod]
    public void ALibraryMayHaveAStaticConstructor() => Assert.IsEmpty(Breaches("System.Net", 1000));

    [TestMethod]
    [DataRow(ImageHead.MaxCodeBytes, false)]
    [DataRow(ImageHead.MaxCodeBytes + 1, true)]
    public void CoreMayFillTheSlot(int bytes, bool refused) =>
        Assert.AreEqual(refused, Breaches(Core, bytes).Any(breach => breach.Contains("a slot has room", StringComparison.Ordinal)));

    [TestMethod]
    public void AnImageMustFitEveryBoard() =>
        Assert.Contains("esp32-devkitc", Breaches("System.Net", (1792 * 1024) + 1).First());

    private static IEnumerable<string> Breaches(string name, int bytes) =>
        ImageRules.Breaches([new ProcessedAssembly(WithStaticConstructor, [], new ImageAssembly(name, "1.0.0.0", bytes))]);
}
