namespace Gait.Data.Storage;

/// <param name="Added">Records that were new.</param>
/// <param name="Known">Records that were there already.</param>
/// <param name="OtherSpeed">Those of the known walks that are stored with another speed.</param>
internal readonly record struct MergeCount(long Added, long Known, long OtherSpeed = 0)
{
    public static MergeCount operator +(MergeCount a, MergeCount b) =>
        new(a.Added + b.Added, a.Known + b.Known, a.OtherSpeed + b.OtherSpeed);
}
