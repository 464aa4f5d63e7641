using Gait.Model.Text;

namespace Gait.Data.Reading;

/// <summary>One row of a <see cref="Table"/>.</summary>
/// <param name="Line">The line of the file on which it starts.</param>
/// <param name="Text">The row as it was written.</param>
/// <param name="Cells">Its cells.</param>
internal readonly record struct TableRow(long Line, string Text, string[] Cells)
{
    /// <summary>The cell; empty where the row has none, or the column is -1.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>Takes a number that may be followed by its <paramref name="unit"/>, as in "4,2 s".</summary>
    public bool TryNumber(int column, string unit, out double value)
    {
        string cell = this[column];
        return Numbers.TryParse(cell.EndsWith(unit, StringComparison.Ordinal) ? cell[..^unit.Length] : cell, out value);
    }
}
