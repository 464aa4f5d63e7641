using Gait.Testing;
using GatewayFirmware;
using Mono.Cecil;

namespace Gait.Core.Tests;

[TestClass]
internal sealed class CompiledCoreTests
{
    [TestMethod]
    public void CoreUsesOnlyWhatNanoClrRunsAndTheDesignAllows()
    {
        using ModuleDefinition core = ReadCore();

        Assert.AreEqual("", string.Join('\n', core.GetTypes().SelectMany(NanoRules.Breaches).Distinct()));
        Assert.IsGreaterThan(50, core.Types.Count);
    }

    [TestMethod]
    public void CoreRefersToNanoFrameworksClassLibraryAloneAndHasNoPublicTypes()
    {
        using ModuleDefinition core = ReadCore();

        Assert.AreEqual("mscorlib 1.17.11.0", string.Join(", ", core.AssemblyReferences.Select(name => $"{name.Name} {name.Version}")));
        Assert.IsEmpty(core.Types.Where(type => type.IsPublic));
    }

    [TestMethod]
    [DataRow(nameof(Offenders.Generic), "generics")]
    [DataRow(nameof(Offenders.GenericCall), "generics")]
    [DataRow(nameof(Offenders.Rectangular), "T[,]")]
    [DataRow(nameof(Offenders.Floating), "floating point")]
    [DataRow(nameof(Offenders.OnTheStack), "stackalloc")]
    [DataRow(nameof(Offenders.Checked), "checked arithmetic")]
    [DataRow(nameof(Offenders.Unsigned), "unsigned integers")]
    [DataRow(nameof(Offenders.Sleeping), "threads")]
    public void TheRulesCatchEachKindOfBreach(string method, string breach)
    {
        using ModuleDefinition tests = ModuleDefinition.ReadModule(typeof(Offenders).Assembly.Location);

        Assert.Contains($"Offenders.{method}: {breach}", NanoRules.Breaches(tests.GetTypes().Single(type => type.Name == nameof(Offenders))));
    }

    [TestMethod]
    public void TheFirmwareReportsTheProductsVersion() =>
        Assert.AreEqual(FirmwareVersion.Text, typeof(Gateway).Assembly.GetName().Version!.ToString(3));

    private static ModuleDefinition ReadCore()
    {
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        return ModuleDefinition.ReadModule(Repository.PathOf($"GatewayFirmware/Core/bin/{configuration}/netnano1.0/GatewayFirmware.Core.dll"));
    }

    private static class Offenders
    {
        public static List<int> Generic() => [];

        public static int[] GenericCall() => Array.Empty<int>();

        public static int[,] Rectangular() => new int[2, 2];

        public static int Floating(int value) => (int)(value * 0.5);

        public static int OnTheStack(int count)
        {
            Span<int> values = stackalloc int[count];
            return values.Length;
        }

        public static int Checked(int value) => checked(value + 1);

        public static int Unsigned(uint value) => (int)value;

        public static void Sleeping() => Thread.Sleep(1);
    }
}
