using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Gait.Device;

/// <summary>Writes the two things that the extensions want spelled out, so that nobody keeps a second list by hand.</summary>
internal static class IdeFiles
{
    private const string SourcesLabel = "Sources";

    public static async Task<int> WriteAsync(string root, TextWriter output, CancellationToken cancel)
    {
        foreach (string project in Checkout.Projects)
        {
            await WritePackagesConfigAsync(Path.Combine(root, project), cancel);
        }

        ListTestSources(Path.Combine(root, Checkout.Tests));
        output.WriteLine("Ready. Open GatewayFirmware/GatewayFirmware.sln.");
        return 0;
    }

    private static async Task WritePackagesConfigAsync(string project, CancellationToken cancel)
    {
        JsonNode result = await MsBuild.QueryAsync(project, ["-getItem:NanoPinned"], cancel);
        IEnumerable<XElement> packages = result["Items"]!["NanoPinned"]!.AsArray().Select(item => new XElement(
            "package",
            new XAttribute("id", (string)item!["Identity"]!),
            new XAttribute("version", (string)item["Version"]!),
            new XAttribute("targetFramework", "netnano1.0")));
        new XElement("packages", packages).Save(Path.Combine(Path.GetDirectoryName(project)!, "packages.config"));
    }

    /// <summary>
    /// The test adapter finds a test's file by reading Compile lines from the project's text. The build needs none.
    /// </summary>
    private static void ListTestSources(string project)
    {
        string folder = Path.GetDirectoryName(project)!;
        XElement document = XElement.Load(project);
        XElement group = document.Elements().Single(element => (string?)element.Attribute("Label") == SourcesLabel);
        group.ReplaceNodes(Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'))
            .Where(file => file.Split('/')[0] is not ("bin" or "obj"))
            .Order(StringComparer.Ordinal)
            .Select(file => new XElement(group.Name.Namespace + "Compile", new XAttribute("Include", file))));
        File.WriteAllText(project, $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{document}\n".ReplaceLineEndings("\n"));
    }
}
