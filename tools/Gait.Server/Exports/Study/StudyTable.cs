using Gait.Data.Exporting;

namespace Gait.Server.Exports.Study;

/// <summary>What the data package and the OpenAPI document say of a column.</summary>
/// <param name="Name">In the CSV file and in the API's JSON.</param>
/// <param name="Type">A type of Table Schema.</param>
/// <param name="Unit">In UCUM, where 1 is a count or a ratio; "none" for what is no quantity.</param>
/// <param name="Description">For someone who has only the package.</param>
internal record Column(string Name, string Type, string Unit, string Description)
{
    public const string NoUnit = "none";
}

/// <summary>A column, and how a record gives its cell.</summary>
internal sealed record Column<T>(string Name, string Type, string Unit, string Description, Func<HomeStudy, T, object?> Cell)
    : Column(Name, Type, Unit, Description);

/// <summary>One table of a study.</summary>
/// <param name="Name">Its file's name without the ending, and its key in the API's answer.</param>
/// <param name="Description">What a row is.</param>
/// <param name="Columns">In order.</param>
/// <param name="Rows">One home's rows.</param>
internal sealed record StudyTable(string Name, string Description, Column[] Columns, Func<HomeStudy, IEnumerable<object?[]>> Rows)
{
    /// <summary>Null where a column of the key can be empty, which Table Schema does not allow.</summary>
    public string[]? PrimaryKey { get; private init; }

    public string FileName => $"{Name}.csv";

    public string[] ColumnNames => field ??= Array.ConvertAll(Columns, column => column.Name);

    public static StudyTable Of<T>(string name, string description, Func<HomeStudy, IEnumerable<T>> records, params Column<T>[] columns) =>
        new(name, description, [.. columns], home => records(home).Select(record =>
        {
            object?[] row = new object?[columns.Length];
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = columns[i].Cell(home, record);
            }

            return row;
        }));

    public StudyTable KeyedBy(params string[] columns) => this with { PrimaryKey = columns };

    public ExportTable Of(HomeStudy home) => new(ColumnNames, Rows(home));
}
