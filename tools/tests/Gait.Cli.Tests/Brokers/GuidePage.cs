using Gait.Testing;

namespace Gait.Cli.Tests.Brokers;

/// <summary>The commands that a page under docs/guides shows.</summary>
internal static class GuidePage
{
    /// <summary>The lines of its sh blocks, on the whole page or under one heading.</summary>
    public static List<string> Commands(string page, string? heading = null)
    {
        List<string> commands = [];
        bool inBlock = false;
        bool inSection = heading is null;
        foreach (string line in File.ReadLines(Repository.PathOf($"docs/guides/{page}")))
        {
            if (line.StartsWith("```", StringComparison.Ordinal))
            {
                inBlock = line == "```sh";
            }
            else if (!inBlock && heading is not null && line.StartsWith('#'))
            {
                inSection = line.TrimStart('#', ' ') == heading;
            }
            else if (inBlock && inSection)
            {
                commands.Add(line);
            }
        }

        Assert.IsNotEmpty(commands, $"{page} has no commands under {heading}.");
        return commands;
    }
}
