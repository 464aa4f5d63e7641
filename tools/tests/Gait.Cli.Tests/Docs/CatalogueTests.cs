using System.Text.RegularExpressions;
using Gait.Model.Conditions;
using Gait.Testing;

namespace Gait.Cli.Tests.Docs;

[TestClass]
internal sealed partial class CatalogueTests
{
    [TestMethod]
    public void TheManualsTableIsTheCatalogue()
    {
        string path = Repository.PathOf("docs/conditions.md");
        string generated = Table().Replace(File.ReadAllText(path), _ => string.Join('\n', Lines()));
        if (Environment.GetEnvironmentVariable("GAIT_WRITE_DOCS") is not null)
        {
            File.WriteAllText(path, generated);
        }

        Assert.AreEqual(generated, File.ReadAllText(path), "Run this test with GAIT_WRITE_DOCS=1 to write the table again.");
    }

    private static IEnumerable<string> Lines() =>
    [
        "<!-- catalogue -->",
        "| condition | alarm | meaning and cure |",
        "|---|---|---|",
        .. Catalogue.All.Select(kind =>
            $"| `{kind.Name}`{(kind.IsAlert ? ", alert" : "")}{(kind.SkewsSpeed ? ", skews" : "")} "
            + $"| {(kind.Alarm is null ? "none" : $"`{kind.Alarm}`")} | {new Condition(kind).Text} |"),
        "",
        "<!-- end -->",
    ];

    [GeneratedRegex("<!-- catalogue -->.*?<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Table();
}
