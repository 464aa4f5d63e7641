using Gait.Analysis.Common;
using Gait.Model.Records;
using NodaTime;

namespace Gait.Analysis.Line;

/// <summary>The proportions of one walk's gaps, which are the same at any steady speed.</summary>
/// <param name="Index">The walk's place in the list that it came from.</param>
/// <param name="UtcMs">Its first firing.</param>
/// <param name="Date">Its local day.</param>
/// <param name="Way">0 forward, 1 return. A sensor fires at another point in each.</param>
/// <param name="Inner">Where the inner sensors fired, from 0 at the first sensor to 1 at the last. Of three sensors, Y is 0.</param>
internal readonly record struct WalkShape(int Index, long UtcMs, LocalDate Date, int Way, Point Inner)
{
    public const int FewestSensors = 3;
    public const int MostSensors = 4;
    public const int Ways = 2;

    public static int WayOf(Walk walk) => walk.Direction > 0 ? 0 : 1;

    public static bool IsTimed(Walk walk, int sensors) => walk.AtMs.Count == sensors && walk.Direction != 0;

    /// <summary>
    /// Whether flag 4 holds whatever the spacing. The gateway also gives it to a repair that does not fit the spacing that it
    /// knows, and after a move those are most of the fast walks.
    /// </summary>
    public static bool IsMistimed(Walk walk) =>
        walk.Flags.HasFlag(WalkFlag.MayBeChance) || (walk.Flags & (WalkFlag.TimingUncertain | WalkFlag.Repaired)) == WalkFlag.TimingUncertain;

    /// <summary>Unsteady walks count, because a moved sensor makes steady walks look unsteady.</summary>
    /// <param name="walks">In time order.</param>
    /// <param name="range">Which of them to take.</param>
    /// <param name="sensors">How many the line has.</param>
    /// <param name="without">A sensor to pass over. The others must all have been heard.</param>
    public static WalkShape[] Of(IReadOnlyList<UsableWalk> walks, Range range, int sensors, int? without = null)
    {
        int[] used = [.. Enumerable.Range(0, sensors).Where(sensor => sensor != without)];
        (int from, int count) = range.GetOffsetAndLength(walks.Count);
        List<WalkShape> shapes = new(count);
        for (int i = from; i < from + count; i++)
        {
            Walk walk = walks[i].Source;
            if (IsTimed(walk, sensors) && !IsMistimed(walk)
                && walk.AtMs[used[0]] is { } firstMs && walk.AtMs[used[^1]] is { } lastMs && lastMs != firstMs
                && walk.AtMs[used[1]] is { } secondMs && (used.Length == MostSensors ? walk.AtMs[2] : firstMs) is { } thirdMs)
            {
                double spanMs = (double)lastMs - firstMs;
                var inner = new Point((secondMs - firstMs) / spanMs, (thirdMs - firstMs) / spanMs);
                shapes.Add(new WalkShape(i, walks[i].UtcMs, walks[i].Date, WayOf(walk), inner));
            }
        }

        return [.. shapes];
    }
}
