using Gait.Data.Exporting;
using Gait.Data.Importing;
using Gait.Data.Tests.Support;
using Gait.Model.Homes;
using Gait.Model.Recordings;
using Gait.Model.Records;
using Gait.Model.Text;
using Gait.Simulation.Homes;
using NodaTime;

namespace Gait.Data.Tests.Importing;

/// <summary>Makes files to import, and imports them.</summary>
internal static class Imports
{
    public static readonly Home Flat = SampleHomes.Flat() with { Zone = DateTimeZoneProviders.Tzdb["America/Los_Angeles"] };

    public static readonly ImportOptions Replacing = new() { Replace = true };

    public static string[] Log(IEnumerable<Movement> script) => Log(Simulator.Ideal(Flat).Firings(script));

    public static string[] Log(IEnumerable<Firing> firings) =>
        [.. firings.Select(firing => $"{Timestamps.Format(firing.UtcMs)}\t{firing.Sensor} {(firing.Active ? "ON" : "CLOSE")}")];

    public static string[] WithoutZone(IEnumerable<string> lines) => [.. lines.Select(line => line.Replace("Z", ""))];

    public static string[] Capture(IEnumerable<SerialRead> reads)
    {
        using var capture = new StringWriter();
        CaptureFile.Write(capture, reads);
        return capture.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }

    public static string[] Export(this TestDatabase db, ExportKind kind = ExportKind.Walks)
    {
        using var output = new StringWriter();
        new Exporter(db.Database, Flat, _ => [], Assert.Fail).Write(kind, ExportFormat.Csv, output);
        return output.ToString().Split('\n');
    }

    /// <summary>All of each walk, its identity too, as text that can be compared.</summary>
    public static string[] Described(IEnumerable<Walk> walks) =>
        [.. walks.Select(walk => $"{walk with { AtMs = [] }} {string.Join(',', walk.AtMs)}")];

    public static ImportedFile Import(this TestDatabase db, string[] lines, Home? home = null, ImportOptions? options = null) =>
        db.ImportAll([lines], home, options).Files.Single();

    public static ImportResult ImportAll(this TestDatabase db, IEnumerable<string[]> files, Home? home = null, ImportOptions? options = null)
    {
        using var importer = new Importer(home ?? Flat, options ?? new ImportOptions());
        foreach ((int index, string[] lines) in files.Index())
        {
            importer.Read(db.Folder.Write($"input{index}", string.Join("\r\n", lines)), db.Warnings.Add);
        }

        return importer.HasRows ? importer.Store(db.Database, db.Warnings.Add) : new ImportResult(importer.Files);
    }
}
