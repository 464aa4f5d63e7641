using Gait.Analysis.Changes;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Server.Report.Sections;

/// <summary>What follows the verdict on speed: absences, changed habits, and what a reader might check.</summary>
/// <param name="result">The home's changes.</param>
/// <param name="verdict">What was said of its speed.</param>
/// <param name="lastDay">The last day of the record.</param>
internal sealed class Findings(ChangesResult result, Verdict verdict, LocalDate? lastDay)
{
    private const int RecentDays = 90;
    private const int LongDays = 7;
    private const int NamedAbsences = 2;

    private readonly HabitChange? _fewer = result.FewerWalks.FirstOrDefault(change => change.Holds);
    private readonly HabitChange? _variable = result.MoreVariable.FirstOrDefault(change => change.Holds);

    public bool IsConcern => verdict.Slower || verdict.WalksStopped || _fewer is not null || _variable is not null;

    public string? Advice => IsConcern ? $"What you might check: {string.Join(' ', Checks())}" : null;

    private Absence? BeforeSlowing => verdict.Slower ? result.Absences.LastOrDefault(LeadsToSlowing) : null;

    public IEnumerable<string> Paragraphs()
    {
        if (AbsenceWords() is { } away)
        {
            yield return away;
        }

        if (result.Absences is [.., { Days: >= LongDays } last] && last.Through.PlusDays(LongDays) > lastDay && BeforeSlowing != last)
        {
            yield return "It is too soon to tell how the person has walked since then. Look again in a week.";
        }

        if (_fewer is not null)
        {
            yield return $"Walks have become fewer since {InWords(_fewer.Onset)}: {ChangesResult.WalksADay(_fewer.Present, _fewer.Before)}.";
        }

        if (_variable is not null)
        {
            yield return $"The speed has become more variable since {InWords(_variable.Onset)}: "
                + $"{ChangesResult.Spread(_variable.Present, _variable.Before)}.";
        }
    }

    private static string Dates(Absence absence) => $"{Count(absence.Days, "day")}, {InWords(absence.From)} to {InWords(absence.Through)}";

    private bool LeadsToSlowing(Absence absence) => result.Changes.Any(change => change is { Holds: true, Size: < 0 }
        && Math.Abs(Period.DaysBetween(absence.Through, change.Review.Onset)) <= LongDays);

    private bool ComesWithFewerWalks(Change change) => change.Holds && result.FewerWalks.Any(
        fewer => fewer.Holds && Math.Abs(Period.DaysBetween(fewer.Onset, change.Review.Onset)) <= LongDays);

    private string? AbsenceWords()
    {
        if (result.Absences.Count == 0)
        {
            return null;
        }

        const string Why = "The person was away, or the system was off.";
        Absence[] named = BeforeSlowing is { } before
            ? [before]
            : [.. result.Absences.Where(one => one.Days >= LongDays || one.Through.PlusDays(RecentDays) > lastDay).TakeLast(NamedAbsences)];
        int others = result.Absences.Count - named.Length;
        string rest = others == 0 ? "" : $" \"Changes\" lists {Count(others, named.Length == 0 ? "short absence" : "other absence")}.";
        return named switch
        {
            [] => rest.TrimStart(),
            _ when BeforeSlowing is not null => $"The slowing followed an absence of {Dates(named[0])}. {Why}{rest}",
            _ => $"There was an absence of {string.Join(", and one of ", named.Select(Dates))}. {Why}{rest}",
        };
    }

    // Questions, never causes: the sensors cannot tell why.
    private IEnumerable<string> Checks()
    {
        if (verdict.Slower)
        {
            yield return (BeforeSlowing, result.Recent?.Decline) switch
            {
                (not null, _) => "Ask whether the absence was a stay in hospital, and what help or exercises have followed it.",
                (_, not null) => "Ask whether walking, balance or daily tasks have become harder, and when medicines were last reviewed.",
                _ => "Ask about any recent illness, fall, pain, new medicine, walking aid or footwear.",
            };
            yield return "A timed walk in person would give a second measure.";
        }

        if (result.Changes.Any(ComesWithFewerWalks))
        {
            yield return "The speed changed when the walks became fewer, so ask whether a second person has left or stopped walking here.";
        }

        if (_fewer is not null || verdict.WalksStopped)
        {
            yield return "Ask whether the person goes out more, uses other rooms, or spends more time seated or in bed.";
        }

        if (_variable is not null)
        {
            yield return "Ask about unsteadiness or good and bad hours, and whether someone else, or a pet, has moved in.";
        }

        yield return "See that the hallway and its sensors are as they were.";
    }
}
