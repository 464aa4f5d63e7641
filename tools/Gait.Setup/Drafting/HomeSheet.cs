using Gait.Data.Reading;
using Gait.Model;
using Gait.Model.Homes;
using Gait.Model.Text;

namespace Gait.Setup.Drafting;

/// <summary>A home of a spreadsheet, and whether its file is still to be written.</summary>
internal sealed record SheetHome(Home Home, string Path, bool IsNew);

/// <summary>
/// Makes a home from each row of a spreadsheet. Homes with the same entry under `neighbours` may hear each other, and share no X10 house
/// code. The codes go round from row to row, so homes that are listed together differ in any case.
/// </summary>
/// <param name="usual">The answers for whatever a row leaves out.</param>
/// <param name="folder">Where the files belong. One that is there already keeps its addresses.</param>
internal sealed class HomeSheet(NewHome usual, string folder)
{
    private const int MostHomes = 10_000;
    private const string NameKey = "home";

    private static readonly string[] NeighbourKeys = ["neighbours", "neighbors", "building"];

    private readonly Dictionary<string, HashSet<char>> _housesByGroup = new(StringComparer.OrdinalIgnoreCase);
    private char _lastHouse = 'A';

    /// <summary>Any fault refuses the whole sheet, so that no home is left out unseen.</summary>
    public List<SheetHome> Read(string path, Action<string> warn)
    {
        var table = Table.Open(
            path, isRow: cells => cells.Any(cell => cell != "") && !cells.Select(ColumnNames.KeyOf).Contains(NameKey), headerKey: NameKey);

        // A table of one column has no header, so its heading comes as a row.
        bool isList = !table.HasHeader && table.Head is [{ Cells: [var heading] }, ..] && ColumnNames.KeyOf(heading) == NameKey;
        (int name, int neighbours) = (isList ? 0 : table.Named(NameKey), table.Named(NeighbourKeys));
        if (name < 0)
        {
            throw table.Lacks("homes' names", "Give the sheet a first row that names its columns, with one named home.");
        }

        table.MostRows = MostHomes;
        var tally = new RowTally(path, fault => throw new BadInputException(fault));
        TableRow[] rows =
            [.. table.Rows(tally).Skip(isList ? 1 : 0).Where(row => row.Cells.Any(cell => cell != "") && !table.SkipIfTooWide(row, tally))];
        if (rows.GroupBy(row => row[name], StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new BadInputException($"{path}, lines {twice.First().Line} and {twice.Last().Line}: both name {Excerpt.Of(twice.Key)}.");
        }

        var columns = new Columns(table);
        int[] unused = [.. table.Columns.Except([name, neighbours, .. columns.Used]).Where(column => table.KeyOf(column) != "")];
        if (unused.Length > 0)
        {
            warn($"{path}: these columns are not used: {string.Join(", ", unused.Select(table.NameOf))}.");
        }

        if (rows.Length == 0)
        {
            throw new BadInputException($"{path} lists no home.");
        }

        // The homes that have a file come first, so that no new one takes a code of theirs.
        string PathOf(TableRow row) => Path.Combine(folder, $"{row[name]}.json");
        ILookup<bool, TableRow> byFile = rows.ToLookup(row => HomeLimits.IsName(row[name]) && File.Exists(PathOf(row)));
        List<SheetHome> homes =
            [.. byFile[true].Select(row => new SheetHome(Take(HomeFile.Load(PathOf(row)), row[neighbours]), PathOf(row), IsNew: false))];
        foreach (TableRow row in byFile[false])
        {
            try
            {
                NewHome answers = columns.Answers(row, usual with { Name = row[name] });
                homes.Add(new SheetHome(Make(answers, row[neighbours], PathOf(row)), PathOf(row), IsNew: true));
            }
            catch (BadInputException e)
            {
                throw new BadInputException($"{path}, line {row.Line}: {e.Message} No file was written.", e);
            }
        }

        return homes;
    }

    private Home Make(NewHome answers, string group, string path)
    {
        // Any other fault shows here, so that the next one can only be the neighbours'.
        answers.Build(path);
        char[] avoided = [.. answers.AvoidedHouses, .. _housesByGroup.GetValueOrDefault(group) ?? []];
        try
        {
            return Take((answers with { AvoidedHouses = avoided, AfterHouse = _lastHouse }).Build(path), group);
        }
        catch (BadInputException e)
        {
            throw new BadInputException(
                $"the neighbours in {Excerpt.Of(group)} have used up the X10 house codes. Part them into groups that cannot hear each "
                + "other, or wire the sensors of some.",
                e);
        }
    }

    private Home Take(Home home, string group)
    {
        char[] houses = [.. home.Sensors.Select(sensor => X10Address.Parse(sensor.Address)?.House).OfType<char>()];
        _lastHouse = houses.LastOrDefault(_lastHouse);
        if (group != "")
        {
            _housesByGroup[group] = [.. _housesByGroup.GetValueOrDefault(group) ?? [], .. houses];
        }

        return home;
    }

    /// <summary>The columns that stand for the options of `gait init`.</summary>
    private sealed class Columns(Table table)
    {
        private readonly (int Column, Func<NewHome, string, NewHome> Apply)[] _all =
        [
            (table.Named("timezone", "zone"), (answers, text) => answers with { Zone = text }),
            (table.Named("rooms", "room"), (answers, text) => answers with { Rooms = NewHome.Names(text) }),
            (table.Named("doors", "door"), (answers, text) => answers with { Doors = NewHome.Names(text) }),
            (table.Named("positions", "positionscm"), (answers, text) => answers with { PositionsCm = NewHome.Positions(text) }),
            (table.Named("receiver"), (answers, text) => answers with { Receiver = text }),
            (table.Named("avoid"), (answers, text) => answers with { AvoidedHouses = [.. answers.AvoidedHouses, .. NewHome.Houses(text)] }),
        ];

        public IEnumerable<int> Used => _all.Select(one => one.Column);

        public NewHome Answers(TableRow row, NewHome usual) =>
            _all.Where(one => row[one.Column] != "").Aggregate(usual, (answers, one) => one.Apply(answers, row[one.Column]));
    }
}
