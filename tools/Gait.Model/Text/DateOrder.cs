namespace Gait.Model.Text;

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
