using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Gait.Analysis.Common;
using Gait.Data.Exporting;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;

namespace Gait.Server.Exports.Study;

/// <summary>Writes a study as a Frictionless Data Package. It holds one home at a time, and stamps no time on anything.</summary>
internal sealed class StudyPackage(Database database, StudyOptions options)
{
    public const string Descriptor = "datapackage.json";

    private static readonly JsonSerializerOptions Json = new(JsonStyle.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Release => typeof(StudyPackage).Assembly.GetName().Version!.ToString(3);

    /// <summary>The descriptor comes last.</summary>
    public static IEnumerable<string> FileNames => StudyTables.All.Select(table => table.FileName).Append(Descriptor);

    public PseudonymKey? Key { get; init; }

    /// <summary>Each home's and score's pseudonym, and the shift of each home's dates. It is for the key's holder alone.</summary>
    public static ExportTable Pseudonyms(Database database, PseudonymKey key) => new(
        ["kind", "name", "pseudonym", "weeks_earlier"],
        [
            .. database.ListHomes().Select(one => (Name: one.Home, Disguise: Disguise.Of(key, one.Home)))
                .Select(home => (object?[])["home", home.Name, home.Disguise.Name("home", home.Name), (long)home.Disguise.WeeksEarlier]),
            .. database.ListHomes().SelectMany(one => DiaryTable.Read(database.Session, one.Home, NodaTime.DateTimeZone.Utc))
                .Select(entry => entry.Name).OfType<string>().Distinct()
                .Select(score => (object?[])["score", score, StudyTables.ScoreName(Disguise.Of(key, ""), score), null]),
        ]);

    /// <summary>The files of an earlier package in the folder are replaced only once all the new ones are complete.</summary>
    public void Write(IEnumerable<(KnownHome? Known, Home Home)> homes, string folder, CancellationToken cancel)
    {
        string drafts = Directory.CreateDirectory(Path.Combine(folder, $"{Path.GetRandomFileName()}.part")).FullName;
        try
        {
            Dictionary<string, string> homeFiles = WriteTables(homes, drafts, cancel);
            PrivateFile.Replace(
                Path.Combine(drafts, Descriptor), file => file.Write(JsonSerializer.Serialize(Describe(drafts, homeFiles), Json) + "\n"));
            foreach (string name in FileNames)
            {
                File.Move(Path.Combine(drafts, name), Path.Combine(folder, name), overwrite: true);
            }
        }
        finally
        {
            Directory.Delete(drafts, recursive: true);
        }
    }

    private object Resource(StudyTable table, string folder)
    {
        using FileStream file = File.OpenRead(Path.Combine(folder, table.FileName));
        return new
        {
            table.Name,
            Profile = "tabular-data-resource",
            Path = table.FileName,
            table.Description,
            Format = "csv",
            Mediatype = "text/csv",
            Encoding = "utf-8",
            Bytes = file.Length,
            Hash = $"sha256:{Convert.ToHexStringLower(SHA256.HashData(file))}",
            Dialect = new { Delimiter = ",", LineTerminator = "\n", DoubleQuote = true },
            Schema = new
            {
                Fields = table.Columns.Select(column => new
                {
                    column.Name,
                    column.Type,
                    Format = column.Type == "datetime" ? $"%Y-%m-%dT%H:%M:%S.%f{(Key is null ? "Z" : "")}" : null,
                    column.Unit,
                    column.Description,
                }),
                table.PrimaryKey,
                ForeignKeys = table == StudyTables.Homes
                    ? null
                    : new[] { new { Fields = "home", Reference = new { Resource = StudyTables.Homes.Name, Fields = "home" } } },
            },
        };
    }

    /// <summary>Returns the checksum of each home's file.</summary>
    private Dictionary<string, string> WriteTables(
        IEnumerable<(KnownHome? Known, Home Home)> homes, string folder, CancellationToken cancel)
    {
        Dictionary<string, string> homeFiles = [];
        Append(table => new ExportTable(table.ColumnNames, []), withHeader: true);

        // The order of the real names would help to undo the pseudonyms.
        foreach ((KnownHome? known, Home home) in homes.OrderBy(
            one => Disguise.Of(Key, one.Home.Name).Name("home", one.Home.Name), StringComparer.Ordinal))
        {
            cancel.ThrowIfCancellationRequested();
            var study = new HomeStudy(database, home, options) { Known = known, Disguise = Disguise.Of(Key, home.Name) };
            Append(table => table.Of(study), withHeader: false);
            if (study.FileSha256 is { } checksum)
            {
                homeFiles[study.Name] = $"sha256:{checksum}";
            }
        }

        return homeFiles;

        void Append(Func<StudyTable, ExportTable> rows, bool withHeader)
        {
            foreach (StudyTable table in StudyTables.All)
            {
                using var file = new StreamWriter(PrivateFile.Open(Path.Combine(folder, table.FileName), FileMode.Append));
                CsvExport.Write(rows(table), file, withHeader);
            }
        }
    }

    private object Describe(string folder, Dictionary<string, string> homeFiles) => new
    {
        Profile = "tabular-data-package",
        Name = "gait-study",
        Title = "Walking speed at home",
        Description = "Walks measured by a line of motion sensors in each home, with daily and weekly measures, the diary and the alarms. "
            + "An empty cell is not known. Text that a spreadsheet would run as a formula has an apostrophe before it."
            + (Key is null ? "" : " Names are pseudonyms, each home's dates are shifted by whole weeks, and free text is left out."),
        GaitGateway = new
        {
            Release,
            Pseudonyms = Key is not null,

            // The chosen dates would give away the shifts.
            Options = Key is null ? options : options with { From = null, To = null },
            HomeFiles = homeFiles,
        },
        Resources = StudyTables.All.Select(table => Resource(table, folder)),
    };
}
