using System.CommandLine;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Cli.Backend;

internal static class DiaryCommand
{
    public static Command Create(Terminal terminal) =>
        new("diary", "Record what you know of a home: stays away, guests, a move, falls and scores.")
        {
            Add(terminal), List(terminal), Remove(terminal),
        };

    private static Command Add(Terminal terminal)
    {
        static Option<string> Text(string name, string helpName, string description, bool required = false) =>
            new(name) { HelpName = helpName, Description = description, Required = required };

        Option<string> kind =
            Text("--kind", "KIND", string.Join("\n", DiaryKind.Typed.Select(one => $"{one}: {one.Effect}")), required: true);
        Option<string> from = Text("--from", "DATE", "The first local date, as 2026-03-02.", required: true);
        Option<string> to = Text("--to", "DATE", "The last, included. Without it: one day, or for `away`, until the resident is back.");
        Option<string> hours = Text("--hours", "HOURS", "For guests, staff and test-walks: the part of each day, as 09:00-11:30.");
        Option<string> note = Text("--note", "TEXT", "What happened.");
        Option<string> name = Text("--name", "NAME", $"What a score measures, such as MMSE or \"{Diary.TimedWalk}\".");
        Option<string> value = Text("--value", "NUMBER", "The score. That of a timed walk is in m/s.");
        return OnHome("add", "Add an entry.", [kind, from, to, hours, note, name, value], (parsed, database, home) =>
        {
            DiaryEntry entry = new TypedEntry
            {
                Kind = parsed.GetValue(kind),
                From = parsed.GetValue(from),
                To = parsed.GetValue(to),
                Hours = parsed.GetValue(hours),
                Note = parsed.GetValue(note),
                Name = parsed.GetValue(name),
                Value = parsed.GetValue(value),
            }.Read(AuditLog.CommandUser);
            terminal.Out.WriteLine(DiaryTable.Add(database.Session, home.Name, entry)
                ? $"Added to the diary of {home.Name}: {entry.What}, {entry.When}. {entry.Kind.Effect}"
                : $"The diary of {home.Name} has that entry already.");
        });
    }

    private static Command List(Terminal terminal)
    {
        Option<bool> json = CommonOptions.Json();
        return OnHome("list", "List a home's entries, with the dates under `exclude` in its file.", [json], (parsed, database, home) =>
        {
            List<DiaryEntry> diary = database.ReadDiary(home);
            if (parsed.GetValue(json))
            {
                var entries = diary.Select(entry => new
                {
                    Id = IdOf(entry),
                    Kind = entry.Kind.Name,
                    entry.From,
                    entry.To,
                    entry.EndWasFound,
                    Hours = entry.Hours?.ToString(),
                    entry.Name,
                    entry.Value,
                    entry.Note,
                    entry.Who,
                });
                terminal.Out.WriteLine(JsonSerializer.Serialize(new { home = home.Name, entries }, JsonStyle.Options));
                return;
            }

            int width = diary.Select(entry => entry.When.Length).Append("WHEN".Length).Max();
            terminal.Out.WriteLine($"{"ID",-9}  {"KIND",-16}  {"WHEN".PadRight(width)}  NOTE");
            foreach (DiaryEntry entry in diary)
            {
                string?[] words =
                    [entry.Value is null ? null : entry.What, entry.Note, entry.EndWasFound ? "(the walks showed its end)" : null];
                string note = string.Join(" ", words.OfType<string>());
                terminal.Out.WriteLine(
                    $"{IdOf(entry) ?? "home file",-9}  {entry.Kind,-16}  {entry.When.PadRight(width)}  {note}".TrimEnd());
            }
        });
    }

    private static Command Remove(Terminal terminal)
    {
        var id = new Option<string>("--id") { Description = "The entry's id, from `gait diary list`.", HelpName = "ID", Required = true };
        return OnHome("remove", "Remove an entry. What it left out counts again.", [id], (parsed, database, home) =>
        {
            string wanted = parsed.GetRequiredValue(id).Trim().ToLowerInvariant();
            DiaryEntry entry = DiaryTable.Remove(database.Session, home.Name, wanted, AuditLog.CommandUser)
                ?? throw new BadInputException(
                    $"The diary of {home.Name} has no entry {Excerpt.Of(wanted)}. `gait diary list` shows the ids.");
            terminal.Out.WriteLine($"Removed from the diary of {home.Name}: {entry.What}, {entry.When}.");
        });
    }

    private static string? IdOf(DiaryEntry entry) => entry.Kind == DiaryKind.Excluded ? null : entry.Id;

    private static Command OnHome(string name, string description, Option[] options, Action<ParseResult, Database, Home> run)
    {
        var choice = new HomeChoice();
        Option<string> db = CommonOptions.Database();
        var command = new Command(name, description) { choice.Name, choice.Config, db };
        Array.ForEach(options, command.Options.Add);
        command.SetAction(parsed =>
        {
            string home = choice.NameOf(parsed);
            using var database = Database.Open(parsed.GetRequiredValue(db));
            database.RequireHome(home);
            run(parsed, database, choice.FromFile(parsed) ?? database.HomeOrStandIn(home));
        });
        return command;
    }
}
