using System.Text.RegularExpressions;
using System.Xml.Linq;
using Gait.Testing;

namespace Gait.Cli.Tests.Docs;

/// <summary>Holds the dependencies that docs/architecture.md draws.</summary>
[TestClass]
internal sealed partial class ArchitectureTests
{
    /// <summary>A folder of Core may use only those before it, and the helpers that lie beside Gateway.cs.</summary>
    private static readonly string[] CoreFolders =
    [
        "Ports", "Time", "Storage", "Radio", "Gait", "Settings", "Journal", "Sensors", "Uplink", "Health", "Remote",
    ];

    /// <summary>What each product project refers to directly.</summary>
    private static readonly Dictionary<string, string> Projects = new()
    {
        ["Model"] = "",
        ["Gateway"] = "Model",
        ["Analysis"] = "Model",
        ["Data"] = "Gateway",
        ["Simulation"] = "Gateway",
        ["Setup"] = "Data",
        ["Server"] = "Analysis Setup",
        ["Device"] = "Setup",
        ["Cli"] = "Server Setup Simulation",
    };

    [TestMethod]
    public void EachProjectRefersToExactlyWhatItMay()
    {
        string[] products =
        [
            .. Directory.GetFiles(Repository.PathOf("tools"), "Gait.*.csproj", SearchOption.AllDirectories).Select(ShortName)
                .Where(name => !name.EndsWith(".Tests", StringComparison.Ordinal) && name is not ("Testing" or "Benchmarks")),
        ];

        CollectionAssert.AreEquivalent(Projects.Keys, products);
        foreach (string project in products)
        {
            Assert.AreEqual(Projects[project], string.Join(' ', ReferencesOf(project).Order(StringComparer.Ordinal)), project);
        }
    }

    [TestMethod]
    public void OnlyTheCommandReachesTheSimulatorAndTheBackEndReachesNoAnalysis()
    {
        Assert.AreEqual("Cli", string.Join(' ', Projects.Keys.Where(project => Reach(project).Contains("Simulation"))));
        Assert.DoesNotContain("Analysis", Reach("Data"));
    }

    [TestMethod]
    public void CoresFoldersUseOnlyThoseBeforeThem()
    {
        string core = Repository.PathOf("GatewayFirmware/Core");
        string[] folders = [.. Directory.GetDirectories(core).Select(path => Path.GetFileName(path)).Except(["bin", "obj"])];
        IEnumerable<string> sources = folders.SelectMany(folder => Directory.GetFiles(Path.Combine(core, folder), "*.cs"))
            .Concat(Directory.GetFiles(core, "*.cs").Where(path => Path.GetFileName(path) is not ("Gateway.cs" or "AssemblyInfo.cs")));

        CollectionAssert.AreEquivalent(CoreFolders, folders);
        Assert.AreEqual("", string.Join('\n', sources.SelectMany(path =>
            ForbiddenUses(Path.GetFileName(Path.GetDirectoryName(path))!, File.ReadAllText(path)).Select(used => $"{path} uses {used}"))));
    }

    [TestMethod]
    [DataRow("Health", "using GatewayFirmware.Remote;", "Remote")]
    [DataRow("Settings", "int size = Journal.Record.Overhead;", "Journal")]
    [DataRow("Uplink", "void Take(Gateway gateway) { }", "Gateway")]
    [DataRow("Core", "using GatewayFirmware.Ports;", "Ports")]
    public void AUseAgainstTheOrderIsCaught(string folder, string source, string used) =>
        Assert.AreEqual(used, ForbiddenUses(folder, source).Single());

    private static IEnumerable<string> ForbiddenUses(string folder, string source)
    {
        string code = CommentOrText().Replace(source, "");
        return CoreFolders.Skip(Array.IndexOf(CoreFolders, folder) + 1)
            .Where(later => Regex.IsMatch(code, $@"\bGatewayFirmware\.{later}\b|(?<![\w.]){later}\.({TypesIn(later)})\b"))
            .Concat(Regex.IsMatch(code, @"\bGateway\b") ? ["Gateway"] : []);
    }

    private static string TypesIn(string folder) =>
        string.Join('|', Directory.GetFiles(Repository.PathOf($"GatewayFirmware/Core/{folder}")).Select(Path.GetFileNameWithoutExtension));

    private static IEnumerable<string> Reach(string project) => ReferencesOf(project).SelectMany(next => Reach(next).Append(next));

    private static IEnumerable<string> ReferencesOf(string project) =>
        XDocument.Load(Repository.PathOf($"tools/Gait.{project}/Gait.{project}.csproj")).Descendants("ProjectReference")
            .Select(reference => ShortName(reference.Attribute("Include")!.Value));

    private static string ShortName(string path) => Path.GetFileNameWithoutExtension(path)["Gait.".Length..];

    [GeneratedRegex("""//.*|"(\\.|[^"\\\n])*"(?!")""")]
    private static partial Regex CommentOrText();
}
