using System.CommandLine;
using Gait.Data.Storage;
using Gait.Model.Homes;

namespace Gait.Cli;

/// <summary>The --db of a command that changes a home, with which the database's copy of the home file is kept current.</summary>
internal sealed class StoredCopy(string description = "Also store the home file in this database.")
{
    public Option<string> Option { get; } = new("--db") { Description = description, HelpName = "DB" };

    /// <summary>Finds a mistyped database before the long work starts.</summary>
    public void Check(ParseResult parsed)
    {
        if (parsed.GetValue(Option) is { } db)
        {
            Database.Open(db).Dispose();
        }
    }

    public void Update(ParseResult parsed, Home home, Terminal terminal)
    {
        if (parsed.GetValue(Option) is { } db)
        {
            using var database = Database.Open(db);
            database.StoreHome(home);
            database.Session.Audit(AuditLog.CommandUser, home.Name, "Stored the home file.");
            terminal.Error.WriteLine($"Stored the home file of {home.Name} in {database.Session.Name}.");
        }
    }
}
