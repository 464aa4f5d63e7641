using Gait.Data.Storage;
using Gait.Data.Storage.Engines;
using Gait.Model;
using Gait.Server.Delivering;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Gait.Server;

/// <summary>What one look at the database found.</summary>
/// <param name="Trouble">Why it cannot be relied on to store; null when it can.</param>
/// <param name="IsFull">Whether that is for want of space, which does not pass by itself.</param>
/// <param name="Backlogs">What waits for each channel; null when it could not be read.</param>
internal sealed record StorageCheck(string? Trouble, bool IsFull = false, List<Backlog>? Backlogs = null)
{
    private const string Full = "The database's disk is full, so nothing is stored and no home's alarm is raised. Make room on it.";

    /// <summary>With less, a small write may succeed where the collector's fails.</summary>
    private const long LeastFreeBytes = 1 << 20;

    public static StorageCheck Failing(string cause) =>
        new($"The database cannot be written, so nothing is stored and no home's alarm is raised: {cause.TrimEnd('.')}.");

    public static StorageCheck Make(ServiceOptions options, long nowMs)
    {
        List<Backlog>? backlogs = null;
        if (!PostgresUrl.Matches(options.Db) && IsOnFullDisk(options.Db))
        {
            return new StorageCheck(Full, IsFull: true);
        }

        try
        {
            using var database = Database.Open(options.Db);
            backlogs = DeliveryTable.Backlogs(database.Session, options.Channels);
            ServiceState.Set(database.Session, "checked_ms", nowMs);
            return new StorageCheck(null, Backlogs: backlogs);
        }
        catch (Exception e) when (e is JobFailedException or BadInputException)
        {
            bool isFull = e.InnerException is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_FULL }
                or PostgresException { SqlState: PostgresErrorCodes.DiskFull };
            return (isFull ? new StorageCheck(Full, IsFull: true) : Failing(e.Message)) with { Backlogs = backlogs };
        }
    }

    private static bool IsOnFullDisk(string file)
    {
        try
        {
            var disk = new DriveInfo(PrivateFile.Resolve(file));
            return disk.TotalSize > 0 && (Environment.IsPrivilegedProcess ? disk.TotalFreeSpace : disk.AvailableFreeSpace) < LeastFreeBytes;
        }
        catch (Exception e) when (e is IOException or ArgumentException or UnauthorizedAccessException)
        {
            // The file is gone, or on a network share. The write tells.
            return false;
        }
    }
}
