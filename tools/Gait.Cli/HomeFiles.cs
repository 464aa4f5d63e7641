using Gait.Model;
using Gait.Model.Homes;
using Gait.Setup.Drafting;

namespace Gait.Cli;

/// <summary>Several home files, each named by itself or by its folder.</summary>
internal static class HomeFiles
{
    /// <summary>The schema that `gait init` writes beside the files is passed over, since *.json takes it in.</summary>
    public static Home[] Load(IEnumerable<string> paths)
    {
        Home[] homes =
        [
            .. paths.SelectMany(path => Directory.Exists(path) ? [.. Directory.GetFiles(path, "*.json").Order()] : (string[])[path])
                .Where(path => Path.GetFileName(path) != NewHome.SchemaFile)
                .Select(HomeFile.Load),
        ];
        return homes.GroupBy(home => home.Name).FirstOrDefault(name => name.Count() > 1) is { } twice
            ? throw new BadInputException($"Two of the files are for the home {twice.Key}. Give each home a name of its own.")
            : homes.Length > 0 ? homes
            : throw new BadInputException("--config names no home file.");
    }
}
