using Gait.Testing;

namespace Gait.Cli.Tests.Brokers;

/// <summary>The commands that a page of the docs shows.</summary>
internal static class GuidePage
{
    /// <summary>The lines of its sh blocks, under one heading and its subheadings.</summary>
    public static List<string> Commands(string page, string heading)
    {
        List<string> commands = [];
        bool inBlock = false;
        int? sectionLevel = null;
        foreach (string line in File.ReadLines(Repository.PathOf($"docs/{page}")))
        {
            if (line.StartsWith("```", StringComparison.Ordinal))
            {
                inBlock = line == "```sh";
            }
            else if (!inBlock && line.StartsWith('#'))
            {
                int level = line.IndexOf(' ', StringComparison.Ordinal);
                sectionLevel = level > sectionLevel ? sectionLevel : line[(level + 1)..] == heading ? level : null;
            }
            else if (inBlock && sectionLevel is not null)
            {
                commands.Add(line);
            }
        }

        Assert.IsNotEmpty(commands, $"{page} has no commands under {heading}.");
        return commands;
    }
}
