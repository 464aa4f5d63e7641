using Gait.Data.Storage;

namespace Gait.Server;

/// <summary>Work that the service repeats. All of its progress is in the database, so any step may be the last.</summary>
internal interface IJob
{
    /// <summary>What it does, as the subject of a sentence.</summary>
    string Name { get; }

    /// <summary>Does what is due, and returns how long to wait before the next step.</summary>
    TimeSpan Step(Database database, CancellationToken stop);
}
