using Gait.Model.Homes;

namespace Gait.Cli.Installer;

internal static class HomeUpdate
{
    /// <summary>Saves a changed home file. Saving drops comments, so the file as it was is kept beside it.</summary>
    public static void Save(Terminal terminal, Home home, string path)
    {
        if (HomeFile.ToJson(home) == HomeFile.ToJson(HomeFile.Load(path)))
        {
            terminal.Out.WriteLine($"{path} is right as it is.");
            return;
        }

        string backup = HomeFile.Backup(path);
        HomeFile.Save(home, path);
        terminal.Out.WriteLine($"Wrote {path}; the old one is {backup}.");
        terminal.Out.WriteLine($"A gateway that is already flashed needs: gait configure --config {path}");
    }
}
