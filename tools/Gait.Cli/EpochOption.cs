using System.CommandLine;
using Gait.Model.Text;

namespace Gait.Cli;

internal static class EpochOption
{
    public static Option<string?> Create(string description) => new("--epoch")
    {
        Description = description,
        HelpName = "HEX",
        CustomParser = given =>
        {
            string text = given.Tokens[^1].Value;
            if (text.Length != 8 || !text.All(char.IsAsciiHexDigit))
            {
                given.AddError($"--epoch must be eight hex digits, not {Excerpt.Of(text)}.");
            }

            return text.ToLowerInvariant();
        },
    };
}
