using System.Reflection;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Gait.Data.Storage.Engines;
using Gait.Model;

namespace Gait.Data.Storage;

/// <summary>
/// Brings a database up to date. Version N is the files in Migrations whose names start with N, one for each subject: first those
/// for both engines (N.SUBJECT.sql) and then the engine's own (N.SUBJECT-ENGINE.sql), each in the order of their names.
/// </summary>
internal static partial class Schema
{
    public const int Version = 3;
    public const string VersionTable = "gait_schema";

    public static void Migrate(Session session, bool create)
    {
        int found = VersionOf(session);
        if (found == 0 && (!create || session.BelongsToAnother()))
        {
            string cure = create ? "Name a new file." : "`gait collect` or `gait import` makes one.";
            throw new BadInputException($"{session.Name} is not a gait database. {cure}");
        }

        if (found < Version)
        {
            try
            {
                session.InTransaction(() => Upgrade(session));
            }
            catch (JobFailedException e) when (found > 0)
            {
                throw new JobFailedException(
                    $"{session.Name} has schema version {found} and could not be brought to version {Version}, so it is unchanged "
                    + $"({e.Message}). Run the command once as a user who may change its tables, or on a copy.",
                    e);
            }

            // The file may have been made by hand, or by a release that left it open to all.
            session.MakePrivate();
        }
    }

    /// <summary>The tables that have a column `home`. Another program's tables on the same server are not among them.</summary>
    public static List<string> TablesOfHomes(Session session) =>
    [
        .. Enumerable.Range(1, Version).SelectMany(version => Scripts(version, session.Engine))
            .SelectMany(script => TableOfHomes().Matches(script).Select(table => table.Groups[1].Value))
            .Distinct()
            .Where(session.HasTable),
    ];

    [GeneratedRegex(@"CREATE TABLE (\w+) \([^;]*?\bhome +TEXT")]
    private static partial Regex TableOfHomes();

    private static int Upgrade(Session session)
    {
        // Collectors that start together take turns, and the later finds nothing left to do.
        session.Lock(VersionTable);
        int found = VersionOf(session);
        if (found == 0)
        {
            session.Execute($"CREATE TABLE {VersionTable} (version INTEGER NOT NULL, id TEXT NOT NULL)");
            session.Execute($"INSERT INTO {VersionTable} VALUES (0, $1)", RandomNumberGenerator.GetHexString(8, lowercase: true));
        }

        for (int version = found + 1; version <= Version; version++)
        {
            foreach (string script in Scripts(version, session.Engine))
            {
                session.Execute(script);
            }
        }

        return session.Execute($"UPDATE {VersionTable} SET version = $1", Version);
    }

    private static int VersionOf(Session session)
    {
        long found = session.HasTable(VersionTable) ? session.Number($"SELECT version FROM {VersionTable}") ?? 0 : 0;
        if (found > Version)
        {
            throw new BadInputException(
                $"{session.Name} has schema version {found}, and this gait knows versions up to {Version}. Update gait.");
        }

        return (int)found;
    }

    private static IEnumerable<string> Scripts(int version, string engine)
    {
        Assembly assembly = typeof(Schema).Assembly;
        string[] names =
        [
            .. assembly.GetManifestResourceNames().Where(name => name.Split('.', '-')[0] == $"{version}").Order(StringComparer.Ordinal),
        ];
        IEnumerable<string> shared = names.Where(name => !IsFor("sqlite", name) && !IsFor("postgres", name));
        foreach (string name in shared.Concat(names.Where(name => IsFor(engine, name))))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            yield return reader.ReadToEnd();
        }
    }

    private static bool IsFor(string engine, string name) => name.EndsWith($"-{engine}.sql", StringComparison.Ordinal);
}
