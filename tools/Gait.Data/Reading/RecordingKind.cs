namespace Gait.Data.Reading;

internal enum RecordingKind
{
    Capture,
    EventLog,
    WalksCsv,
}
