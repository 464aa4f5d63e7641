namespace Gait.Backend.Exporting;

internal enum ExportKind
{
    Walks,
    Firings,
    Daily,
    Residents,
}
