using System.Text.RegularExpressions;
using Gait.Model.Text;
using NodaTime;
using NodaTime.Text;

namespace Gait.Model.Diaries;

/// <summary>A diary entry as a person typed it, into the command or the form.</summary>
internal sealed partial record TypedEntry
{
    public const int LongestNote = 1000;
    public const int LongestName = 40;

    /// <summary>A slip in the year would otherwise leave out a whole record, or silence a home for good.</summary>
    private const int MostDaysLeftOut = 731;

    public string? Kind { get; init; }

    public string? From { get; init; }

    public string? To { get; init; }

    public string? Hours { get; init; }

    public string? Note { get; init; }

    public string? Name { get; init; }

    public string? Value { get; init; }

    /// <summary>Reads a date as users are asked to write it.</summary>
    public static LocalDate DateOf(string what, string? text) =>
        LocalDatePattern.Iso.Parse(text?.Trim() ?? "") is { Success: true, Value.Year: >= 1970 and < 2200 } date
            ? date.Value
            : throw new BadInputException($"{what} {Excerpt.Of(text)} is not a date. Write it as 2026-03-02.");

    public static DayHours HoursOf(string text)
    {
        Match match = HourRange().Match(text.Trim());
        LocalTime Time(int group) => new(Number(match.Groups[group]) % 24, Number(match.Groups[group + 1]));
        static int Number(Group digits) => int.TryParse(digits.Value, out int number) ? number : 0;
        return match.Success && Time(1) != Time(3)
            ? new DayHours(Time(1), Time(3))
            : throw new BadInputException($"The hours {Excerpt.Of(text)} are not a part of a day. Write them as 09:00-11:30.");
    }

    /// <summary>The entry, or a <see cref="BadInputException"/> that says what to mend.</summary>
    public DiaryEntry Read(string who)
    {
        DiaryKind kind = DiaryKind.Typed.FirstOrDefault(one => one.Name.Equals(Kind?.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new BadInputException($"{Excerpt.Of(Kind)} is not a kind of entry. Use one of {string.Join(", ", DiaryKind.Typed)}.");
        LocalDate from = DateOf("The first day", From);
        LocalDate? to = Given(To) is { } last ? DateOf("The last day", last) : kind == DiaryKind.Away ? null : from;
        string? name = Given(Name);
        Require(!(to < from), "The last day is before the first.");
        Require(!kind.IsOneDay || to == from, $"An entry of the kind {kind} has one day. Leave out the last day.");
        Require(
            !(kind.LeavesOut && Given(Hours) is null && to >= from.PlusDays(MostDaysLeftOut)),
            "That would leave out more than two years. Check the years.");
        Require(kind.TakesHours || Given(Hours) is null, "Only guests, staff and test-walks take hours.");
        Require(!(Note?.Length > LongestNote), $"The note is longer than {LongestNote} characters.");
        Require(!(name?.Length > LongestName), $"The score's name is longer than {LongestName} characters.");
        Require(kind == DiaryKind.Score || (name ?? Given(Value)) is null, "Only a score takes a name and a value.");
        var entry =
            new DiaryEntry(kind, from, to) { Hours = Given(Hours) is { } hours ? HoursOf(hours) : null, Note = Given(Note), Who = who };
        return kind == DiaryKind.Score ? WithScore(entry, name) : entry;
    }

    private DiaryEntry WithScore(DiaryEntry entry, string? name)
    {
        Require(
            name is not null && Given(Value) is not null,
            $"A score needs a name and a value, such as MMSE and 27, or \"{Diary.TimedWalk}\" and 0.85.");
        Require(Numbers.TryParse(Value!, out double value) && Math.Abs(value) < 1e9, $"The value {Excerpt.Of(Value)} is not a number.");
        bool isSpeed = string.Concat(name!.Where(char.IsLetter)).Equals("timedwalk", StringComparison.OrdinalIgnoreCase);
        Require(
            !isSpeed || value is >= 0.05 and <= 3,
            "A timed walk's value is its speed in m/s, from 0.05 to 3. Divide its metres by its seconds.");
        return entry with { Name = isSpeed ? Diary.TimedWalk : name, Value = value };
    }

    // One line, with nothing that a terminal would act on.
    private static string? Given(string? text) => Blanks().Replace(text ?? "", " ").Trim() is { Length: > 0 } given ? given : null;

    private static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new BadInputException(message);
        }
    }

    [GeneratedRegex(@"^([01]?[0-9]|2[0-3])(?:[:.]([0-5][0-9]))? ?(?:-|\u2013|to) ?([01]?[0-9]|2[0-4])(?:[:.]([0-5][0-9]))?$")]
    private static partial Regex HourRange();

    [GeneratedRegex(@"[\s\p{Cc}]+")]
    private static partial Regex Blanks();
}
