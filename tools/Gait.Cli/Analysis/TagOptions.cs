using System.CommandLine;
using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Tags;

namespace Gait.Cli.Analysis;

/// <summary>The tag files, for `analyze residents` and the report.</summary>
internal sealed class TagOptions
{
    private readonly Option<string[]> _signals = new("--signals")
    {
        Description = "The signal strengths of the residents' tags; one file or several.",
        HelpName = "FILE.csv",
        AllowMultipleArgumentsPerToken = true,
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _calibration = new("--calibration")
    {
        Description = "The tags' calibration walk.",
        HelpName = "FILE.csv",
    };

    /// <summary>Those that say how a table is read serve a report's timed walks too.</summary>
    public IReadOnlyList<Option> All => field ??= [_signals, _calibration, .. TableOptions.Create()];

    public IEnumerable<string> Files(ParseResult arguments) =>
        (arguments.GetValue(_signals) ?? []).Append(arguments.GetValue(_calibration)).OfType<string>();

    /// <summary>Null when no tag files are given.</summary>
    public TagData? Read(ParseResult arguments, Home home, Terminal terminal) =>
        (arguments.GetValue(_signals) ?? [], arguments.GetValue(_calibration)) switch
        {
            ([], null) => null,
            ([_, ..] signals, { } calibration) => TagFiles.Read(calibration, signals, home, terminal.Warn, TableOptions.Of(arguments)),
            _ => throw new BadInputException("--signals and --calibration go together. Give both, or neither to judge by "
                + "speed alone."),
        };
}
