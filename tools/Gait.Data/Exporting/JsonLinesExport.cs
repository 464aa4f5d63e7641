using System.Text.Json;

namespace Gait.Data.Exporting;

internal static class JsonLinesExport
{
    public static void Write(ExportTable table, TextWriter output)
    {
        Dictionary<string, object?> line = [];
        foreach (object?[] row in table.Rows)
        {
            for (int column = 0; column < row.Length; column++)
            {
                line[table.Columns[column]] = row[column];
            }

            output.Write(JsonSerializer.Serialize(line) + "\n");
        }
    }
}
