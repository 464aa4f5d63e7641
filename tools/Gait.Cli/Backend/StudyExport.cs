using System.CommandLine;
using Gait.Data.Exporting;
using Gait.Data.Storage;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Server.Exports;
using Gait.Server.Exports.Study;

namespace Gait.Cli.Backend;

/// <summary>`gait export study`, and the options that only it has.</summary>
internal sealed class StudyExport(Terminal terminal)
{
    public Option<string> Pseudonyms { get; } = new("--pseudonyms")
    {
        Description = "Study: replace names, shift dates and leave out free text, by the secret in this file. A missing file is made.",
        HelpName = "KEYFILE",
    };

    public Option<bool> NoRoomSpeed { get; } =
        new("--no-room-speed") { Description = "Study: leave out the speed from room sensors, which takes most of the time." };

    /// <summary>Someone who asks for pseudonyms must never get real names.</summary>
    public void CheckOptions(ParseResult parsed, bool isStudy, string format)
    {
        if (!isStudy && (parsed.GetValue(Pseudonyms) is not null || parsed.GetValue(NoRoomSpeed)))
        {
            throw new BadInputException("--pseudonyms and --no-room-speed work only with `gait export study`.");
        }

        if (isStudy && format != "csv")
        {
            throw new BadInputException("A study is a package of CSV files. Leave out --format.");
        }
    }

    public void Write(ParseResult parsed, Database database, FleetExport fleet, string? folder, string?[] inputs)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new BadInputException("A study is several files. Name a folder for them with --out.");
        }

        folder = Path.TrimEndingDirectorySeparator(folder);
        List<(KnownHome? Known, Home Home)> homes = [.. fleet.Homes()];
        string? keyFile = parsed.GetValue(Pseudonyms);
        PseudonymKey? key = keyFile is null ? null : KeyIn(keyFile, folder, inputs);
        Directory.CreateDirectory(folder);
        foreach (string name in StudyPackage.FileNames)
        {
            OutputFile.Checked("--out", Path.Combine(folder, name), inputs);
        }

        var options = new StudyOptions
        {
            From = fleet.Dates.First,
            To = fleet.Dates.Last,
            KeepFlagged = fleet.KeepFlagged,
            KeepVisits = fleet.KeepVisits,
            RoomSpeed = !parsed.GetValue(NoRoomSpeed),
        };
        new StudyPackage(database, options) { Key = key }.Write(homes, folder, fleet.Cancel);
        terminal.Error.WriteLine($"Wrote {homes.Count} home(s) to {folder}. {StudyPackage.Descriptor} describes every column.");
        if (key is not null)
        {
            string list = $"{keyFile}.names.csv";
            PrivateFile.Replace(list, file => CsvExport.Write(StudyPackage.Pseudonyms(database, key), file));
            terminal.Error.WriteLine($"{list} says which pseudonym is whose. Keep it and the key away from the package.");
        }
    }

    private PseudonymKey KeyIn(string path, string folder, string?[] inputs)
    {
        if (!string.IsNullOrWhiteSpace(path) && PrivateFile.Resolve(path).StartsWith(
            PrivateFile.Resolve(folder) + Path.DirectorySeparatorChar, StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException($"{path} would be passed on with the package. Keep the key outside {folder}.");
        }

        if (!File.Exists(OutputFile.Checked(Pseudonyms.Name, path, inputs)))
        {
            PseudonymKey.Create(path);
            terminal.Warn($"{path} did not exist, so a new key was made. Only this file gives the same pseudonyms again.");
        }

        return PseudonymKey.Read(path);
    }
}
