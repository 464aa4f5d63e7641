using Gait.Model.Records;
using Gait.Model.Time;

namespace Gait.Data.Exporting;

/// <summary>Gives the daily means within a range. Which walks count is for an analysis to say, so the caller supplies it.</summary>
internal delegate IEnumerable<DayMean> DailyMeansSource(HomeHistory history, int undatedWalks, TimeRange range);
