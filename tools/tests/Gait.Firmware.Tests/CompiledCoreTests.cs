using System.Text.RegularExpressions;
using Gait.Testing;
using GatewayFirmware;
using Mono.Cecil;

namespace Gait.Firmware.Tests;

[TestClass]
internal sealed partial class CompiledCoreTests
{
    [TestMethod]
    [DataRow("Core", 50)]
    [DataRow("Updates", 8)]
    public void CoreUsesOnlyWhatNanoClrRunsAndTheDesignAllows(string project, int leastTypes)
    {
        using ModuleDefinition core = Read(project);

        Assert.AreEqual("", string.Join('\n', core.GetTypes().SelectMany(NanoRules.Breaches).Distinct()));
        Assert.IsGreaterThan(leastTypes, core.Types.Count);
    }

    [TestMethod]
    [DataRow("Core")]
    [DataRow("Updates")]
    public void CoreRefersToNanoFrameworksClassLibraryAloneAndHasNoPublicTypes(string project)
    {
        using ModuleDefinition core = Read(project);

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
        Assert.AreEqual(FirmwareVersion.Text, typeof(GatewayFirmware.Gateway).Assembly.GetName().Version!.ToString(3));

    /// <summary>The runtime links by name and signature. If this has to change, so has the library's version.</summary>
    [TestMethod]
    public void TheUpdatersMembersAreThoseOfTheLibraryThatBoardsHold()
    {
        using ModuleDefinition updates = Read("Updates");
        TypeDefinition updater = updates.Types.Single(type => type.Name == "Updater");
        IEnumerable<string> members = updater.Methods.Where(method => method.IsPublic).Select(method => method.FullName)
            .Concat(updater.Fields.Where(field => field.IsPublic).Select(field => $"{field.FullName} {field.Constant}".TrimEnd()));

        Assert.AreEqual(
            """
            2.0.0.0
            Boolean Tend(Boolean,Boolean,Boolean,Boolean)
            Boolean get_HasRolledBack()
            Boolean get_IsOnTrial()
            Boolean get_WantsRestart()
            Int32 ReservedBytes 491520
            String FlashFailing the flash is failing
            String Take(String,Int64,Byte[])
            String get_State()
            Updater Present
            Void .ctor(ILoaderHost)
            Void Load()
            Void NoteException(Boolean)
            Void Watch(Int32)
            """,
            string.Join('\n', members.Select(member => Namespaces().Replace(member, "")).Order(StringComparer.Ordinal)
                .Prepend(updates.Assembly.Name.Version.ToString())));
    }

    [GeneratedRegex(@"System\.|GatewayFirmware\.Updates\.(Updater::)?")]
    private static partial Regex Namespaces();

    private static ModuleDefinition Read(string project)
    {
        string configuration = new DirectoryInfo(AppContext.BaseDirectory).Parent!.Name;
        return ModuleDefinition.ReadModule(Repository.PathOf($"GatewayFirmware/{project}/bin/{configuration}/netnano1.0/GatewayFirmware.{project}.dll"));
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
