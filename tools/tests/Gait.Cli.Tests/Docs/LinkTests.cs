using System.Text.RegularExpressions;
using Gait.Testing;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Gait.Cli.Tests.Docs;

[TestClass]
internal sealed partial class LinkTests
{
    private static readonly MarkdownPipeline AsOnGitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static string[] Pages => Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories);

    [TestMethod]
    public void EveryLinkLeadsToAFileAndAHeading() =>
        Assert.AreEqual("", string.Join('\n', Pages.Append(Repository.PathOf("README.md")).SelectMany(BrokenLinks)));

    [TestMethod]
    public void TheReadmeListsEveryPage()
    {
        string index = Path.GetFullPath(Repository.PathOf("README.md"));
        IEnumerable<string> listed = LinksIn(index).Select(link => TargetOf(index, link)).Append(index);

        Assert.AreEqual("", string.Join('\n', Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(Path.GetFullPath).Except(listed)));
    }

    [TestMethod]
    public void EveryPageThatAMessageOrACommentNamesExists()
    {
        string[] folders = ["tools", "GatewayFirmware", "deploy", ".ci", "docs/schemas"];
        string[] named =
        [
            .. folders.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories))
                .Where(path => !BuildOutput().IsMatch(Path.GetRelativePath(Repository.Root, path)))
                .SelectMany(path => PageName().Matches(File.ReadAllText(path)).Select(match => match.Value)).Distinct(),
        ];

        Assert.IsNotEmpty(named);
        Assert.AreEqual("", string.Join('\n', named.Where(page => !File.Exists(Repository.PathOf(page)))));
    }

    [TestMethod]
    public void EveryTableOfFiguresIsThatOfItsResultsFile()
    {
        foreach (string page in BenchmarkResults.Pages)
        {
            string text = File.ReadAllText(page);
            Assert.AreEqual(BenchmarkResults.FillIn(text), text, page);
        }
    }

    [TestMethod]
    public void AMissingFileHeadingOrPictureIsCaught()
    {
        using var folder = new TempFolder();
        string page = folder.PathOf("a.md");
        File.WriteAllText(page, "# The `top`\n\n[1](#the-top) [2](a.md#end) [3](b.md) `[4](c.md)`\n\n<img src=\"d.png\">\n");

        CollectionAssert.AreEqual(new[] { $"{page}: a.md#end", $"{page}: b.md", $"{page}: d.png" }, BrokenLinks(page).ToArray());
    }

    private static IEnumerable<string> BrokenLinks(string page) =>
        LinksIn(page).Where(link => !Exists(TargetOf(page, link), link.Split('#').ElementAtOrDefault(1))).Select(link => $"{page}: {link}");

    private static bool Exists(string path, string? heading) =>
        Path.Exists(path) && (heading is null || Parse(path).Descendants<HeadingBlock>().Any(block => block.GetAttributes().Id == heading));

    private static string TargetOf(string page, string link) =>
        link.StartsWith('#') ? page : Path.GetFullPath(link.Split('#')[0], Path.GetDirectoryName(page)!);

    private static IEnumerable<string> LinksIn(string page) => Parse(page).Descendants<LinkInline>().Select(link => link.Url ?? "")
        .Concat(Picture().Matches(File.ReadAllText(page)).Select(match => match.Groups[1].Value))
        .Where(link => !link.Contains("://", StringComparison.Ordinal));

    private static MarkdownDocument Parse(string page) => Markdown.Parse(File.ReadAllText(page), AsOnGitHub);

    [GeneratedRegex("<img src=\"([^\"]+)\"")]
    private static partial Regex Picture();

    [GeneratedRegex(@"docs/[\w/-]+\.md")]
    private static partial Regex PageName();

    [GeneratedRegex(@"[\\/](bin|obj|packages|node_modules)[\\/]")]
    private static partial Regex BuildOutput();
}
