using Gait.Data.Reading;
using Gait.Data.Storage.Imports;
using Gait.Model.Recordings;
using Gait.Model.Records;

namespace Gait.Data.Importing;

/// <summary>What tells a row from others when it may have been stored at another time.</summary>
/// <param name="UtcMs">Its time.</param>
/// <param name="What">A firing's sensor, a walk's speed or a read's bytes.</param>
/// <param name="Active">A firing's state.</param>
internal readonly record struct Mark(long UtcMs, string What, bool Active = true)
{
    public static Mark Of(Firing firing) => new(firing.UtcMs, firing.Sensor, firing.Active);

    public static Mark Of(Walk walk) => new(walk.UtcMs!.Value, $"{walk.SpeedMmS}");

    public static Mark Of(Input row, RecordingKind kind) => kind switch
    {
        RecordingKind.EventLog => Of(row.ToFiring()),
        RecordingKind.WalksCsv => Of(row.ToWalk()),
        _ => new Mark(row.UtcMs, Convert.ToHexString(row.Data)),
    };
}
