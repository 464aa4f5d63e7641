using System.Security.Cryptography;
using System.Text;
using Gait.Model;

namespace Gait.Data.Storage.Engines;

/// <summary>A file beside a SQLite database that shows a collector at work. The system lets go of it however the process ends.</summary>
internal static class CollectorLock
{
    /// <summary>Null for PostgreSQL, whose collectors may run on other computers.</summary>
    /// <param name="db">The database.</param>
    /// <param name="brokerSession">Names the broker and the client id, which two collectors would keep taking from each other.</param>
    public static IDisposable? Take(string db, string brokerSession)
    {
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(brokerSession)))[..8];
        return PostgresUrl.Matches(db) ? null : TryOpen($"{PrivateFile.Resolve(db)}-{hash}.lock") ?? throw new JobFailedException(
            $"Another `gait serve` or `gait collect` is already collecting from this broker into {db}. Stop it first. "
            + "To run several, use PostgreSQL with --group and --client-id.");
    }

    public static bool IsQuarantined(string path)
    {
        var file = new FileInfo(PrivateFile.Resolve(path));
        try
        {
            return file.Directory!.EnumerateFiles($"{file.Name}-*.lock").Any(found =>
            {
                using FileStream? free = TryOpen(found.FullName);
                return free is null;
            });
        }
        catch (UnauthorizedAccessException)
        {
            // It is the lock of another account's collector.
            return true;
        }
    }

    private static FileStream? TryOpen(string path)
    {
        try
        {
            return PrivateFile.Open(path, FileMode.OpenOrCreate, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
