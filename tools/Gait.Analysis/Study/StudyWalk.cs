using Gait.Analysis.Common;
using Gait.Analysis.Line;
using Gait.Analysis.Walkers;
using Gait.Model.Records;
using NodaTime;

namespace Gait.Analysis.Study;

/// <summary>Why the analyses did not use a walk. The first reason that applies is given.</summary>
internal enum WalkLeftOut
{
    Undated,
    Diary,
    Visit,
    MayBeChance,
    TimingUncertain,
    Unsteady,
    Burst,
    OtherWalker,
}

/// <summary>A stored walk, with all that the stages made of it.</summary>
/// <param name="Stored">The walk.</param>
/// <param name="Time">On the home's clock; null when its time is unknown or lay in the future.</param>
internal sealed record StudyWalk(Walk Stored, LocalDateTime? Time)
{
    /// <summary>Speeds are rounded before any statistic is taken, so that an export's own walks give its measures again.</summary>
    public const int SpeedPlaces = 4;

    public const int DayFromHour = 6;
    public const int NightFromHour = 23;

    /// <summary>As the line stage measured it, in m/s.</summary>
    public double? Speed { get; private init; }

    public bool? HadStop { get; private init; }

    /// <summary>Whether <see cref="Speed"/> rests on a calibration, which may have been made later.</summary>
    public bool IsCalibrated { get; private init; }

    /// <summary>Counts from 1.</summary>
    public int? Setup { get; private init; }

    /// <summary>Whose it most likely was; null for a walk that is left out.</summary>
    public HomeResident? Resident { get; private init; }

    /// <summary>That it was the most likely resident's.</summary>
    public double? Probability { get; private init; }

    public WalkLeftOut? LeftOut { get; init; }

    public bool? IsAtNight => Time is { } time ? time.Hour is < DayFromHour or >= NightFromHour : null;

    /// <summary>Every walk of the history, in time order. Those that count are the ones that the analyses use.</summary>
    public static IEnumerable<StudyWalk> Of(HomeAnalyses analyses)
    {
        (Observations kept, Household household) = (analyses.Observations, analyses.Household);
        TimeRanges listed = kept.TimesOf(entry => entry.Kind.LeavesOut);
        MeasuredLine line = kept.Line;

        // Each of these lists is a part of the history's walks, in the same order.
        (int measured, int refused, int counted) = (0, 0, 0);
        foreach (Walk stored in kept.History.Walks)
        {
            long utcMs = stored.UtcMs.GetValueOrDefault();
            LocalDateTime time = kept.Calendar.TimeOf(utcMs);
            WalkLeftOut? byTime = listed.Contains(utcMs) ? WalkLeftOut.Diary : kept.Visits.Contains(utcMs) ? WalkLeftOut.Visit : null;
            if (measured < line.Walks.Count && ReferenceEquals(line.Walks[measured].Walk.Source, stored))
            {
                bool counts = counted < kept.Measured.Count && ReferenceEquals(kept.Measured[counted].Walk.Source, stored);
                counted += counts ? 1 : 0;
                yield return Attributed(line.Walks[measured], time, household, measured++, counts, byTime);
            }
            else
            {
                bool isRefused = refused < line.LeftOut.Count && ReferenceEquals(line.LeftOut[refused].Walk.Source, stored);
                WalkLeftOut reason = isRefused ? ReasonOf(line.LeftOut[refused++].Reason) : WalkLeftOut.Diary;
                yield return new StudyWalk(stored, time) { LeftOut = byTime ?? reason };
            }
        }
    }

    private static StudyWalk Attributed(
        MeasuredWalk walk, LocalDateTime time, Household household, int index, bool counts, WalkLeftOut? byTime)
    {
        HomeResident likeliest = household.Residents is [var only] ? only : household.Residents.MaxBy(one => one.Weights[index])!;
        return new StudyWalk(walk.Walk.Source, time)
        {
            Speed = Math.Round(walk.Walk.Speed, SpeedPlaces),
            HadStop = walk.HadStop,
            IsCalibrated = walk.Walk.IsCalibrated,
            Setup = walk.Scale.Setup + 1,
            Resident = counts ? likeliest : null,
            Probability = likeliest.Weights[index],
            LeftOut = counts ? null
                : byTime ?? (household.CompanyKinds[index] == CompanyKind.Burst ? WalkLeftOut.Burst : WalkLeftOut.OtherWalker),
        };
    }

    private static WalkLeftOut ReasonOf(NoSpeed reason) => reason switch
    {
        NoSpeed.MayBeChance => WalkLeftOut.MayBeChance,
        NoSpeed.TimingUncertain => WalkLeftOut.TimingUncertain,
        _ => WalkLeftOut.Unsteady,
    };
}
