namespace Gait.Data.Exporting;

internal enum ExportKind
{
    Walks,
    Firings,
    Daily,
    Residents,
}
