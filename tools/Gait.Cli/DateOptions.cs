using System.CommandLine;
using Gait.Model;
using Gait.Model.Text;
using NodaTime;
using NodaTime.Text;

namespace Gait.Cli;

/// <summary>--from and --to, which choose a period by the home's local dates.</summary>
internal sealed class DateOptions
{
    public Option<string> From { get; } = new("--from") { Description = "The first local date, as 2026-03-02.", HelpName = "DATE" };

    public Option<string> To { get; } = new("--to") { Description = "The last local date, included.", HelpName = "DATE" };

    public (LocalDate? First, LocalDate? Last) Dates(ParseResult parsed)
    {
        (LocalDate? first, LocalDate? last) = (Date(parsed, From), Date(parsed, To));
        return first > last ? throw new BadInputException("--from is after --to.") : (first, last);
    }

    private static LocalDate? Date(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
        {
            return null;
        }

        return LocalDatePattern.Iso.Parse(text.Trim()) is { Success: true, Value.Year: > 0 } date
            ? date.Value
            : throw new BadInputException($"{option.Name} {Excerpt.Of(text)} is not a date. Write it as 2026-03-02.");
    }
}
