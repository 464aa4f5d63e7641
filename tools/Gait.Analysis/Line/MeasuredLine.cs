using Gait.Analysis.Common;
using Gait.Model.Diaries;
using Gait.Model.Homes;
using Gait.Model.Records;
using GatewayFirmware.Gait;
using NodaTime;
using Walk = Gait.Model.Records.Walk;

namespace Gait.Analysis.Line;

/// <summary>Why the line gives a stored walk no speed.</summary>
internal enum NoSpeed
{
    /// <summary>False triggers could have made it.</summary>
    MayBeChance,

    TimingUncertain,

    /// <summary>Its pace was uneven, and no single stop explains that.</summary>
    Unsteady,
}

/// <summary>
/// The line stage. It measures every stored walk afresh from its firing times, so that the whole record is on one scale, and tells
/// what happened to the line. A walk that was imported without times keeps its speed.
/// </summary>
internal sealed class MeasuredLine
{
    /// <summary>A stop's excess is twice what it takes from each other gap. A sensor that fired early or late gives and takes alike.</summary>
    private const double LeastStopRatio = 1.3;

    /// <summary>In limits of pace: the excess that shows a stop. A stop that passes for noise reads low, and leaving a gap out costs little.</summary>
    private const double LeastStop = 0.7;

    private const int MostStrays = 12;

    private readonly List<MeasuredWalk> _walks = [];
    private readonly List<(UsableWalk Walk, NoSpeed Reason)> _leftOut = [];

    /// <param name="history">Gives the line and its changes.</param>
    /// <param name="stored">The walks in time order, with the speeds that they were stored with.</param>
    /// <param name="keepFlagged">Whether a walk that gives no speed counts all the same, with its stored one.</param>
    public MeasuredLine(HomeHistory history, IEnumerable<UsableWalk> stored, bool keepFlagged)
    {
        UsableWalk[] walks = [.. stored];
        AdoptStrays(walks);
        _walks.Capacity = walks.Length;
        LocalDate[] moves = [.. history.Diary.Where(entry => entry.Kind == DiaryKind.Moved).Select(entry => entry.From)];
        var stretches = new Stretches(walks, history.Home.Line, history.LineChangesUtcMs, moves);
        foreach (Stretch stretch in stretches.All)
        {
            var own = new ArraySegment<UsableWalk>(walks, stretch.From, stretch.Until - stretch.From);
            bool[] oftenUnsteady = FiringPoints.EachWay(way => HabitualStop.AreOftenUnsteady(own.Where(walk => WalkShape.WayOf(walk.Source) == way)));
            foreach (UsableWalk walk in own)
            {
                Take(walk, stretch, stretch.FollowsMove || oftenUnsteady[WalkShape.WayOf(walk.Source)], keepFlagged);
            }
        }

        Events = [.. stretches.Events.Concat(DeadSensors.Events(walks, history.Home.Line)).OrderBy(happening => happening.Date)];
    }

    /// <summary>Every usable walk, in time order.</summary>
    public IReadOnlyList<MeasuredWalk> Walks => _walks;

    /// <summary>The other walks, in time order.</summary>
    public IReadOnlyList<(UsableWalk Walk, NoSpeed Reason)> LeftOut => _leftOut;

    /// <summary>In the order of their dates.</summary>
    public IReadOnlyList<EquipmentEvent> Events { get; }

    public static string NameOf(SensorLine? line, int place) => line?.Sensors.ElementAtOrDefault(place) ?? $"number {place + 1}";

    /// <summary>The speed in m/s from the gaps without a stop. Null where the times give none.</summary>
    /// <param name="walk">As it was stored.</param>
    /// <param name="points">Where the sensors fired then.</param>
    /// <param name="trustsTimes">Whether a walk that the gateway called unsteady counts if its times keep pace by these points.</param>
    public static (double Speed, bool HadStop)? Measure(Walk walk, FiringPoints points, bool trustsTimes)
    {
        WalkGaps gaps = WalkGaps.Of(walk, points);
        bool hadStop = false;
        if (points.StopGaps[WalkShape.WayOf(walk)] is { } habit && gaps.IndexOf(habit) is >= 0 and var usual)
        {
            hadStop = gaps.ExcessesM()[usual] > gaps.LimitM / 2;
            gaps = gaps.Without(usual);
        }

        if (gaps.Count == 0)
        {
            return null;
        }

        double[] excessesM = gaps.ExcessesM();
        double stopM = excessesM.Max();

        // Any three stray firings fit a walk with a stop, so where a sensor was not heard, one gap is too little to go by.
        bool isStop = gaps.Count > 2
            ? stopM > LeastStop * gaps.LimitM && stopM > -LeastStopRatio * excessesM.Min()
            : stopM > gaps.LimitM && !walk.AtMs.Contains(null);
        if (isStop)
        {
            (gaps, hadStop) = (gaps.Without(Array.IndexOf(excessesM, stopM)), true);
        }

        // The gateway also sees what the times do not show, such as a second person or a turn under the line.
        if (!gaps.KeepsPace() || (walk.Flags.HasFlag(WalkFlag.Unsteady) && !trustsTimes && !hadStop))
        {
            return null;
        }

        double speed = gaps.Speed();
        return 1000 * speed is >= WalkMeter.MinSpeedMmS and <= WalkMeter.MaxSpeedMmS ? (speed, hadStop) : null;
    }

    // A walk from a table says nothing of the gateway's settings, so a few of them among the line's own begin no new set-up.
    private static void AdoptStrays(UsableWalk[] walks)
    {
        for (int i = 1; i < walks.Length; i++)
        {
            if (walks[i].Source.AtMs.Count == 0 && walks[i - 1].Source.AtMs.Count > 0)
            {
                int strays = walks.Skip(i).Take(MostStrays + 1).TakeWhile(walk => walk.Source.AtMs.Count == 0).Count();
                for (int stray = i; strays <= MostStrays && stray < i + strays; stray++)
                {
                    walks[stray] = walks[stray] with { IsCalibrated = walks[i - 1].IsCalibrated };
                }
            }
        }
    }

    private void Take(UsableWalk walk, Stretch stretch, bool trustsTimes, bool keepFlagged)
    {
        Walk stored = walk.Source;
        bool isTimed = stretch.Points is not null && WalkShape.IsTimed(stored, stretch.Points.Sensors);
        (double Speed, bool HadStop)? measured = isTimed ? Measure(stored, stretch.Points!, trustsTimes) : (walk.Speed, false);
        NoSpeed? reason = stored.Flags switch
        {
            var flags when flags.HasFlag(WalkFlag.MayBeChance) => NoSpeed.MayBeChance,

            // A repair that did not fit the gateway's spacing is sound if it fits these points. Without those walks the mean reads low.
            var flags when flags.HasFlag(WalkFlag.TimingUncertain) && (WalkShape.IsMistimed(stored) || !isTimed || measured is not { HadStop: false }) =>
                NoSpeed.TimingUncertain,
            var flags when measured is null || (!isTimed && flags.HasFlag(WalkFlag.Unsteady)) => NoSpeed.Unsteady,
            _ => null,
        };
        if (reason is { } why && !keepFlagged)
        {
            _leftOut.Add((walk, why));
            return;
        }

        bool isCalibrated = (isTimed ? stretch.CalibratedLater : null) ?? walk.IsCalibrated;
        _walks.Add(new MeasuredWalk(walk with { Speed = measured?.Speed ?? walk.Speed, IsCalibrated = isCalibrated }, new SpeedScale(stretch.Setup))
        {
            HadStop = measured is { HadStop: true },
        });
    }
}
