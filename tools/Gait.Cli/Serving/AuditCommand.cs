using System.CommandLine;
using System.Text.Json;
using Gait.Analysis.Common;
using Gait.Data.Storage;
using NodaTime.Text;

namespace Gait.Cli.Serving;

internal static class AuditCommand
{
    public static Command Create(Terminal terminal)
    {
        var home = new Option<string>("--home") { Description = "List only this home's.", HelpName = "NAME" };
        Option<string> db = CommonOptions.Database();
        Option<bool> json = CommonOptions.Json();
        var command = new Command("audit", "List who changed what, the newest first.") { db, home, json };
        command.SetAction(parsed =>
        {
            using var database = Database.Open(parsed.GetRequiredValue(db));
            if (parsed.GetValue(home) is { } name)
            {
                database.RequireHome(name);
            }

            List<AuditEntry> changes = AuditLog.Read(database.Session, parsed.GetValue(home));
            if (parsed.GetValue(json))
            {
                terminal.Out.WriteLine(JsonSerializer.Serialize(new { changes }, JsonStyle.Options));
                return;
            }

            changes.ForEach(change => terminal.Out.WriteLine(
                $"{InstantPattern.General.Format(change.Time)}  {change.Who}  {change.Home ?? Wording.Missing}  {change.What}"));
        });
        return command;
    }
}
