using System.CommandLine;
using Gait.Model;
using Gait.Model.Text;

namespace Gait.Cli.Installer;

/// <summary>Options that the installer's steps share, and their checks.</summary>
internal static class InstallerOptions
{
    public const string UsualConfig = "home.json";

    private const int LongestTimeoutS = 3600;

    public static Option<string> Config() =>
        new("--config") { Description = "The home file.", HelpName = "HOME.json", DefaultValueFactory = _ => UsualConfig };

    public static Option<string[]> Rooms(string description) => new("--room") { Description = description, HelpName = "NAME" };

    public static Option<string[]> Doors(string description) => new("--door") { Description = description, HelpName = "NAME" };

    public static Option<int> Timeout(string description)
    {
        var option =
            new Option<int>("--timeout") { Description = description, HelpName = "SECONDS", DefaultValueFactory = _ => 300 };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int seconds) && seconds is < 1 or > LongestTimeoutS)
            {
                result.AddError($"--timeout is {seconds}. Give 1 to {LongestTimeoutS} seconds.");
            }
        });
        return option;
    }

    /// <summary>Numbers are taken as text, because the parser would read the decimal comma in 2,5 as 25.</summary>
    public static double Number(string name, string text, double least, double most) =>
        Numbers.TryParse(text, out double value) && value >= least && value <= most
            ? value
            : throw new BadInputException($"{name} is {Excerpt.Of(text)}. Give a number from {least} to {most}.");
}
