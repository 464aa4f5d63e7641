namespace Gait.Model.Text;

/// <summary>What the user has said of a file, where its content cannot tell. A text that was not given is null.</summary>
internal sealed record ReadingOptions
{
    public static ReadingOptions None { get; } = new();

    /// <summary>Which column is which, as in "time=1,sensor=zone+number".</summary>
    public string? Columns { get; init; }

    /// <summary>A NodaTime pattern for the date and time.</summary>
    public string? TimeFormat { get; init; }

    public DateOrder DateOrder { get; init; }

    public string? Encoding { get; init; }

    /// <summary>The name of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>These options, with each one that is not given taken from <paramref name="kept"/>.</summary>
    public ReadingOptions Or(ReadingOptions kept) => new()
    {
        Columns = Columns ?? kept.Columns,
        TimeFormat = TimeFormat ?? kept.TimeFormat,
        DateOrder = DateOrder == DateOrder.Unknown ? kept.DateOrder : DateOrder,
        Encoding = Encoding ?? kept.Encoding,
        Sheet = Sheet ?? kept.Sheet,
    };
}

/// <summary>What the three numbers of a date such as 03/04/26 stand for.</summary>
internal enum DateOrder
{
    /// <summary>The file's other dates must settle it.</summary>
    Unknown,
    DayFirst,
    MonthFirst,
    YearFirst,

    /// <summary>For a reader that needs only the times between rows: the day is first unless the file shows otherwise.</summary>
    Unimportant,
}
