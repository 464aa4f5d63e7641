namespace Gait.Data.Exporting;

internal enum ExportFormat
{
    Csv,
    Jsonl,
    Fhir,
}
