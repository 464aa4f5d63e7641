using System.Globalization;
using Gait.Model;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Model.Time;

namespace Gait.Data.Importing;

/// <summary>The words with which an import ends: what became of every row, and what the firmware found wrong with the home.</summary>
internal sealed class ImportSummary(Home home, ImportResult result)
{
    private readonly LocalCalendar _calendar = new(home.Zone);

    public IEnumerable<string> Lines() => result.Files.SelectMany(file => Of(file).Concat(Dates(file))).Concat(Changes()).Concat(Alerts());

    /// <summary>What the files hold, where nothing was stored.</summary>
    public IEnumerable<string> DryLines() => result.Files.SelectMany(file => Dates(file).Prepend(
        $"{file.Tally.Path}: {file.Tally.Used} of {file.Tally.Read} row(s) can be used"
        + $"{(file.Tally.Skipped > 0 ? $" (skipped: {file.Tally.DescribeSkipped()})" : "")}. Nothing was stored."));

    /// <summary>Refuses an import that could use no row, and one with a file whose rows are all faulty. The other files stay stored.</summary>
    public void RequireUse()
    {
        bool anyUsed = result.Files.Any(file => file.Tally.Used > 0);
        RowTally[] useless = [.. result.Files.Select(file => file.Tally).Where(tally => tally.Used == 0 && (tally.HasFaults || !anyUsed))];
        if (useless is [RowTally first, ..])
        {
            string cause = first.Read == 0 ? "it has no rows" : $"none of its {first.Read} row(s) can be used: {first.DescribeSkipped()}";
            string others = useless.Length > 1 ? $" Nor can any of {useless.Length - 1} more file(s)." : "";
            throw new BadInputException($"{first.Path}: {cause}.{others} {(anyUsed ? "The other files were imported." : "Nothing was imported.")}");
        }
    }

    private IEnumerable<string> Of(ImportedFile file)
    {
        RowTally tally = file.Tally;
        yield return $"{tally.Path}: added {file.Walks.Added} walk(s) and {file.Firings.Added} firing(s) to {home.Name}; "
            + $"left out {file.Walks.Known} walk(s) and {file.Firings.Known} firing(s) that were stored already or repeated.";

        long known = tally.Used - file.StoredRows;
        string reasons = string.Join(", ", new[] { known > 0 ? $"{known} stored already" : "", tally.DescribeSkipped() }.Where(part => part != ""));
        yield return $"  Rows: {tally.Read} read, {file.StoredRows} stored, {tally.Skipped + known} skipped{(reasons == "" ? "" : $" ({reasons})")}.";
    }

    private IEnumerable<string> Dates(ImportedFile file)
    {
        if (file.Span is { } span)
        {
            string zone = file.Tally.AssumedZone is { } assumed ? $"Times without a zone were read as {assumed}."
                : "Every time had its own zone.";
            yield return $"  Dates: {Local(span.FromUtcMs)} to {Local(span.UntilUtcMs - 1)} in {home.Zone.Id}. {zone}";
        }
    }

    private IEnumerable<string> Changes()
    {
        if (result.Replaced != default)
        {
            yield return $"Removed {result.Replaced.Walks} walk(s) and {result.Replaced.Firings} firing(s) of earlier imports, which these replace.";
        }

        if (result.ChangedWalks + result.DroppedWalks > 0)
        {
            yield return $"Earlier imports were measured again as one recording with this one: {result.ChangedWalks} of their walk(s) "
                + $"changed, and {result.DroppedWalks} proved not to be walks and were removed.";
        }
    }

    private IEnumerable<string> Alerts()
    {
        foreach (IGrouping<Alert, RaisedAlert> times in result.Alerts.GroupBy(raised => raised.Alert))
        {
            string until = times.Last().UntilUtcMs is { } untilMs ? Local(untilMs) : "the end";
            string often = times.Count() > 1 ? $"{times.Count()} times " : "";
            yield return $"Alert {times.Key}, {often}from {Local(times.First().FromUtcMs)} to {until}: {Condition.Of(times.Key).Text}";
        }
    }

    private string Local(long utcMs) => _calendar.TimeOf(utcMs).ToString("uuuu-MM-dd HH:mm", CultureInfo.InvariantCulture);
}

/// <summary>What an import did beyond adding its files' rows.</summary>
/// <param name="Files">The files, in the order in which they were given.</param>
internal sealed record ImportResult(IReadOnlyList<ImportedFile> Files)
{
    /// <summary>What was removed to make room for the files.</summary>
    public (long Walks, long Firings) Replaced { get; init; }

    /// <summary>Walks of earlier imports that were measured again with the new rows, and came out otherwise.</summary>
    public long ChangedWalks { get; init; }

    /// <summary>Walks of earlier imports that the new rows showed not to be walks.</summary>
    public long DroppedWalks { get; init; }

    /// <summary>The alerts that the firmware showed from the files' first row on.</summary>
    public IReadOnlyList<RaisedAlert> Alerts { get; init; } = [];
}
