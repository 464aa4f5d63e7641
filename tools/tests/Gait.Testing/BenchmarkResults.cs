using System.Globalization;
using System.Text.RegularExpressions;

namespace Gait.Testing;

/// <summary>
/// Keeps each benchmark's output in docs/results, and copies it into the manual. A page marks the place with the comments
/// "results: NAME" and "end". A number after the name takes that one table.
/// </summary>
internal static partial class BenchmarkResults
{
    private const string OutputHeading = "## Results\n\n";

    public static IEnumerable<string> Pages => Directory.GetFiles(Repository.PathOf("docs"), "*.md").Append(Repository.PathOf("README.md"));

    public static void Save(string name, string description, IEnumerable<string> arguments, string output)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        string command = $"dotnet run --project tools/Gait.Benchmarks -- {string.Join(' ', arguments)} --save";
        File.WriteAllText(
            PathOf(name),
            $"# {name}\n\n{description}\n\nThis command wrote the page, on {Environment.ProcessorCount} cores:\n\n    {command}\n\n"
            + $"{OutputHeading}{output.ReplaceLineEndings("\n").Trim()}\n");
        foreach (string page in Pages)
        {
            File.WriteAllText(page, FillIn(File.ReadAllText(page)));
        }
    }

    /// <summary>The page with each marked place filled from its results file.</summary>
    public static string FillIn(string page) => Place().Replace(page, place =>
    {
        string path = PathOf(place.Groups["name"].Value);
        string output = File.Exists(path) ? File.ReadAllText(path).Split(OutputHeading, 2)[1] : "This benchmark has not been run.\n";
        string shown = place.Groups["table"].Success && File.Exists(path)
            ? Table().Matches(output)[int.Parse(place.Groups["table"].Value, CultureInfo.InvariantCulture) - 1].Value
            : output;
        return $"{place.Groups["start"].Value}\n{shown}\n<!-- end -->";
    });

    private static string PathOf(string name) => Repository.PathOf($"docs/results/{name}.md");

    [GeneratedRegex(@"^(?<start><!-- results: (?<name>[\w-]+)( (?<table>\d+))? -->\n).*?<!-- end -->", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Place();

    [GeneratedRegex(@"(^\|.*\n)+", RegexOptions.Multiline)]
    private static partial Regex Table();
}
