using System.IO.Compression;
using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Text;
using Gait.Testing;
using NodaTime;

namespace Gait.Data.Tests.Reading;

/// <summary>The workbooks are written here as Office Open XML. A cell's prefix gives its style: D a date, C a clock, T both.</summary>
[TestClass]
internal sealed class WorkbookTests : IDisposable
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relation = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string Walks = "Walks of \"March\"||time,Speed (m/s)|T46095.41666806,N1.25";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(Walks)]
    [DataRow("date,time,speed|D46095,C0.41666806,N125")]
    [DataRow("Read me first", Walks)]
    public void AWorkbookGivesItsWalksToTheMillisecond(params string[] sheets) =>
        Assert.AreEqual("2026-03-14T10:00:00.120Z 1250", Read(Write(sheets)));

    [TestMethod]
    public void TwoSheetsOfRowsAreAQuestion()
    {
        string path = Write([Walks, Walks.Replace("N1.25", "N0.9")]);

        Assert.Contains("--sheet \"s1\"", Assert.ThrowsExactly<BadInputException>(() => Read(path)).Message);
        Assert.EndsWith(" 900", Read(path, "S1"));
    }

    [TestMethod]
    public void AWorkbookThatExpandsWithoutEndOrIsCutShortIsRefused()
    {
        Assert.Contains("unpacks to over", Assert.ThrowsExactly<BadInputException>(() => Read(Write([new string('x', 20 << 20)]))).Message);
        File.WriteAllBytes(_folder.PathOf("cut.xlsx"), File.ReadAllBytes(Write([Walks]))[..^100]);
        Assert.Contains("damaged", Assert.ThrowsExactly<BadInputException>(() => Read(_folder.PathOf("cut.xlsx"))).Message);
    }

    private static string Read(string path, string? sheet = null)
    {
        Table table = Recording.Open(path, null, new() { Sheet = sheet }).Table;
        SpeedRow walk = new SpeedTable(table, null).Rows(DateTimeZone.Utc, new RowTally(path, Assert.Fail)).Single();
        return $"{Timestamps.Format(walk.UtcMs!.Value)} {walk.SpeedMmS}";
    }

    private static string Cell(string text) => text is [char style, >= '0' and <= '9', ..]
        ? $"<c s='{"NDCT".IndexOf(style)}'><v>{text[1..]}</v></c>"
        : $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private string Write(string[] sheets)
    {
        string path = _folder.PathOf("walks.xlsx");
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        void Part(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry($"xl/{name}").Open());
            writer.Write(xml);
        }

        string Each(Func<int, string> xml) => string.Concat(Enumerable.Range(0, sheets.Length).Select(xml));
        Part("workbook.xml", $"<workbook {Main} xmlns:r='{Relation}'><sheets>"
            + $"{Each(i => $"<sheet name='s{i}' sheetId='{i + 1}' r:id='r{i}'/>")}</sheets></workbook>");
        Part("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + Each(i => $"<Relationship Id='r{i}' Type='{Relation}/worksheet' Target='worksheets/s{i}.xml'/>")
            + $"<Relationship Id='styles' Type='{Relation}/styles' Target='styles.xml'/></Relationships>");
        Part("styles.xml", $"<styleSheet {Main}><cellXfs>"
            + "<xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='21'/><xf numFmtId='22'/></cellXfs></styleSheet>");
        foreach ((int i, string sheet) in sheets.Index())
        {
            IEnumerable<string> rows = sheet.Split('|').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>");
            Part($"worksheets/s{i}.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
        }

        return path;
    }
}
