using Gait.Model.Diaries;
using Gait.Model.Homes;

namespace Gait.Model.Records;

/// <summary>What is known of one home: the input of every analysis. Walks and firings are dated and in time order.</summary>
internal sealed record HomeHistory(Home Home, IReadOnlyList<Walk> Walks, IReadOnlyCollection<Firing> Firings)
{
    /// <summary>The stored entries of its diary, by date.</summary>
    public IReadOnlyList<DiaryEntry> Diary { get; init; } = [];

    /// <summary>The same with the home file's `exclude`. This is what the analyses honour.</summary>
    public IReadOnlyList<DiaryEntry> WholeDiary => Diaries.Diary.Of(Home, Diary);

    /// <summary>The moment up to which the records were read: the present, or the end of the dates that were asked for.</summary>
    public long? ReadUtcMs { get; init; }

    /// <summary>Whether a gateway should still be sending. An imported recording and a retired home are judged as of their end.</summary>
    public bool HasGateway { get; init; }

    /// <summary>The times at which the gateway's line, its positions or its model changed.</summary>
    public IReadOnlyList<long> LineChangesUtcMs { get; init; } = [];

    /// <summary>The alerts that the firmware raised while it measured imported recordings, in the order of their starts.</summary>
    public IReadOnlyList<RaisedAlert> Alerts { get; init; } = [];
}
