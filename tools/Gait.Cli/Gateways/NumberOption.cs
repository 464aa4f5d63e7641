using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Gait.Model.Text;

namespace Gait.Cli.Gateways;

internal static class NumberOption
{
    /// <summary>A number with bounds. Without a default it is null when not given.</summary>
    public static Option<T?> Create<T>(string name, string description, T least, T most, T? byDefault = null)
        where T : struct, INumber<T>
    {
        var option = new Option<T?>(name) { Description = description, HelpName = "N" };
        if (byDefault is not null)
        {
            option.DefaultValueFactory = _ => byDefault;
        }

        option.CustomParser = given =>
        {
            string text = given.Tokens[^1].Value;
            if (T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) && value >= least && value <= most)
            {
                return value;
            }

            string kind = value is int ? "a whole number" : "a number";
            given.AddError($"{name} must be {kind} from {least} to {most}, not {Excerpt.Of(text)}. {description}");
            return null;
        };
        return option;
    }
}
