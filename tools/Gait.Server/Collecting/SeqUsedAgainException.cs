using Gait.Data.Storage;

namespace Gait.Server.Collecting;

/// <summary>Undoes a transaction whose bulk insert has mixed records from before and after a restore.</summary>
internal sealed class SeqUsedAgainException(IEnumerable<StreamKey> streams) : Exception("A different record is stored under this identity.")
{
    public IEnumerable<StreamKey> Streams => streams;
}
