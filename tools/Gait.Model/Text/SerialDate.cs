using System.Globalization;

namespace Gait.Model.Text;

/// <summary>A spreadsheet's days since 1900, from 2000 to 2099, as a cell that has lost its format is saved.</summary>
internal static class SerialDate
{
    private const int DaysTo1970 = 25_569;
    private const int DayDigits = 5;
    private const int LengthToAMillisecond = 14;
    private const long DayMs = 86_400_000;

    /// <summary>The date, year first, whatever the decimals; null for any other text.</summary>
    public static string? DayOf(string cell) => TryDays(cell, out double days)
        ? DateTime.UnixEpoch.AddDays(Math.Floor(days) - DaysTo1970).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : null;

    public static bool IsTime(string cell) => TryTime(cell, out _);

    /// <summary>With few decimals, the time must come out at a whole minute, since it may have been rounded.</summary>
    public static bool TryTime(string cell, out WrittenTime time)
    {
        time = default;
        if (cell.Length <= DayDigits || !TryDays(cell, out double days))
        {
            return false;
        }

        time = new WrittenTime((long)Math.Round((days - DaysTo1970) * DayMs), null, cell.Length);
        return cell.Length >= LengthToAMillisecond || time.WallMs % 60_000 == 0;
    }

    private static bool TryDays(string cell, out double days)
    {
        days = 0;
        return (cell.Length == DayDigits || (cell.Length > DayDigits && cell[DayDigits] is '.' or ','))
            && Numbers.TryParse(cell, out days) && days is >= 36_526 and < 73_051;
    }
}
