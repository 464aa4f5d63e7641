using Gait.Analysis.Changes;
using Gait.Analysis.Series;
using NodaTime;

namespace Gait.Analysis.Episodes;

/// <summary>
/// A resident's lasting level with hindsight, as a sum of a few curves that are fitted together. Every figure of a change in speed
/// comes from this one fit.
/// </summary>
internal sealed class LevelHistory
{
    /// <summary>For this many days, a slowing that was raised is told unless the days since have refuted it.</summary>
    public const int ConfirmingDays = 14;

    private const double LogOddsOfSureShape = 1.4;

    private readonly List<Curve> _curves = [];
    private readonly Dictionary<Curve, int> _signs = [];
    private readonly HashSet<Curve> _unconfirmed = [];
    private readonly CurveSearch _search;
    private readonly Term[] _terms;
    private readonly Func<double[], Fitted> _fit;
    private readonly double[] _levels;

    /// <param name="series">At least two weeks of daily means.</param>
    /// <param name="raised">What the daily watch raised in them.</param>
    public LevelHistory(DaySeries series, IReadOnlyList<ChangeEstimate> raised)
    {
        // The noise is learned beside a first fit, so that changes are not taken for wander.
        Series = series;
        var first = new CurveSearch(series, NoiseModel.Typical);
        Choose(first.Improve([]));
        IEnumerable<Term> others = raised.Where(change => CurveOf(change) is null)
            .Select(change => Term.Step(series, Reading.NumberOf(change.Onset)));
        Noise = new HomeNoise(series, [.. TermsOf(_curves), .. others]);
        _search = new CurveSearch(series, Noise.ModelAt(0.5), first);
        Choose(_search.Improve(_curves));
        foreach (ChangeEstimate change in raised)
        {
            KeepIfBorneOut(change);
        }

        _curves.Sort((one, other) => one.Start.CompareTo(other.Start));
        _terms = TermsOf(_curves);
        _fit = Noise.Fit(series, _terms);
        double[] sizes = [.. _terms.Select((_, term) => _fit([.. new double[term], 1]).Value)];
        _levels = [.. series.Days.Select((_, day) => _terms.Select((term, i) => sizes[i] * term.Values[day]).Sum())];
        foreach (IGrouping<int, int> setup in Enumerable.Range(0, series.Count).GroupBy(day => series[day].Setup))
        {
            double offset = setup.Sum(day => series.WeightOf(day) * (series[day].Value - _levels[day])) / setup.Sum(series.WeightOf);
            setup.ToList().ForEach(day => _levels[day] += offset);
        }
    }

    public DaySeries Series { get; }

    public HomeNoise Noise { get; }

    /// <summary>In the order of their first days.</summary>
    public IReadOnlyList<Curve> Curves => _curves;

    /// <summary>On each day of the series, in m/s as the line measured it then.</summary>
    public IReadOnlyList<double> Levels => _levels;

    /// <summary>The level's change from a mean over some first days to the last day, free of the equipment's offsets.</summary>
    public Fitted ChangeSince(int firstDays)
    {
        // Only an opening recovery moves within the baseline. A ramp is taken whole, so that it and the net change give one figure.
        double[] baseline =
        [
            .. _curves.SelectMany(curve => curve.Terms(Series)
                .Select(term => curve.Kind == CurveKind.OpeningRecovery ? term.Values[..firstDays].Average() : 0)),
        ];
        return _fit([.. _terms.Select((term, i) => term.Values[^1] - baseline[i])]);
    }

    /// <summary>What a curve says happened: one episode, or a step and then a recovery.</summary>
    public Episode[] EpisodesOf(Curve curve)
    {
        const double LeastLeft = 0.01;
        LocalDate from = Series[curve.Start].Date;
        LocalDate last = Series[^1].Date;
        double before = _levels[Math.Max(0, curve.Start - 1)];
        switch (curve.Kind)
        {
            case CurveKind.Step:
                return [Of(EpisodeKind.Step, from, from, before, SizeOf(curve, 1))];
            case CurveKind.Trough:
                // A few fast days are as a rule someone else's. They are fitted so that their end is no slowing.
                return _signs[curve] > 0 ? [] : [Of(EpisodeKind.Dip, from, from.PlusDays(curve.Days - 1), before, SizeOf(curve, 1))];
            case CurveKind.Ramp:
                // The end of a ramp cannot be placed within the last part of a record.
                Fitted size = SizeOf(curve, 1);
                LocalDate end = from.PlusDays(curve.Days - 1);
                bool goesOn = end.PlusDays(Math.Min(curve.Days / 3, 120)) >= last;
                return [Of(size.Value < 0 ? EpisodeKind.Decline : EpisodeKind.Recovery, from, goesOn ? last : end, before, size, goesOn)];
            default:
                bool opening = curve.Kind == CurveKind.OpeningRecovery;
                double[] fading = opening ? [1] : [0, 1];
                double left = Math.Exp(-Period.DaysBetween(from, last) / (double)curve.Days);
                LocalDate done = from.PlusDays((int)(curve.Days * Math.Log(Math.Max(3, -SizeOf(curve, fading).Value / LeastLeft))));
                Fitted regained = SizeOf(curve, Array.ConvertAll(fading, weight => weight * (left - 1)));
                Episode recovery = Of(
                    EpisodeKind.Recovery, from.PlusDays(opening ? 0 : 1), LocalDate.Min(done, last), _levels[curve.Start], regained,
                        done > last);
                return opening ? [recovery] : [Of(EpisodeKind.Step, from, from, before, SizeOf(curve, 1, 1)), recovery];
        }

        Episode Of(EpisodeKind kind, LocalDate first, LocalDate through, double level, Fitted size, bool underWay = false) =>
            new(kind, first, through)
            {
                Size = size.Value,
                Interval = size.Interval,
                SpeedBefore = level,
                UnderWay = underWay,
                Confirmed = !_unconfirmed.Contains(curve),
            };
    }

    /// <summary>The curve that a raised change is part of. A sudden one near its onset comes before a gradual one around it.</summary>
    public Curve? CurveOf(ChangeEstimate change)
    {
        const int SlackDays = 10;
        const int LateDays = 90;
        (int onset, int raised) = (Reading.NumberOf(change.Onset), Reading.NumberOf(change.Through));
        int earliest = Math.Min(Reading.NumberOf(change.OnsetEarliest), onset - SlackDays);
        return _curves
            .Select(curve => (Curve: curve, First: Series.Numbers[curve.Start], Last: LastDayOf(curve)))
            .Where(one => one.First <= raised + 3 && one.Last + (one.Curve.Kind == CurveKind.Trough ? SlackDays : LateDays) >= raised)
            .Where(one => (one.Curve.Kind != CurveKind.Step || one.First >= earliest) && Explains(one.Curve))
            .OrderByDescending(one => one.Curve.IsSudden && one.First >= earliest)
            .ThenByDescending(one => one.First)
            .Select(one => one.Curve)
            .FirstOrDefault();

        // A step can be raised long after it came.
        int LastDayOf(Curve curve) => Series.Numbers[curve.Start] + curve.Kind switch
        {
            CurveKind.Step => int.MaxValue / 4,
            CurveKind.Ramp or CurveKind.Trough => curve.Days,
            _ => 2 * curve.Days,
        };

        bool Explains(Curve curve) => curve.Kind switch
        {
            CurveKind.Step or CurveKind.Ramp => _signs.GetValueOrDefault(curve) == Math.Sign(change.Size),
            CurveKind.OpeningRecovery => change.Size > 0,
            CurveKind.Trough when _signs[curve] > 0 => true,
            _ => change.Size > 0 || Series.Numbers[curve.Start] >= earliest,
        };
    }

    /// <summary>A raised change with hindsight. Where it is part of no episode, the best that can be made of it.</summary>
    public ChangeEstimate Review(ChangeEstimate change, Episode? episode)
    {
        const double Tail = 0.025;
        Curve? curve = CurveOf(change);
        Scored[] rivals = RivalsOf(change, curve);
        if (rivals.Length == 0)
        {
            return change with { Through = Series[^1].Date, Episode = episode };
        }

        Curve best = curve ?? rivals.MaxBy(one => one.LogOdds).Curve;
        Fitted size = curve is null ? Noise.Fit(Series, [.. best.Terms(Series), .. _terms])([.. best.Parts.Select(_ => 1.0)]) : default;
        double sudden = BestOf(isSudden: true) - BestOf(isSudden: false);
        Scored[] alike = [.. rivals.Where(one => one.Curve.IsSudden == best.IsSudden).OrderBy(one => one.Curve.Start)];
        int earliest = Math.Min(best.Start, StartAt(Tail));

        // A change that first shows after a gap can have begun on any day of the gap.
        return new ChangeEstimate(
            Series[^1].Date,
            episode?.From ?? Series[best.Start].Date,
            earliest == 0 ? Series[0].Date : Series[earliest - 1].Date.PlusDays(1),
            Series[Math.Max(best.Start, StartAt(1 - Tail))].Date,
            episode?.Size ?? size.Value,
            episode?.Interval ?? size.Interval,
            Math.Abs(sudden) < LogOddsOfSureShape ? ChangeShape.Unclear : best.IsSudden ? ChangeShape.Sudden : ChangeShape.Gradual)
        {
            Episode = episode,
        };

        double BestOf(bool isSudden) => rivals.Where(one => one.Curve.IsSudden == isSudden).Max(one => (double?)one.LogOdds) ?? -1e6;

        int StartAt(double share)
        {
            double highest = BestOf(best.IsSudden);
            double left = share * alike.Sum(one => Math.Exp(one.LogOdds - highest));
            return alike.Where(one => (left -= Math.Exp(one.LogOdds - highest)) <= 0).Select(one => one.Curve.Start)
                .FirstOrDefault(best.Start);
        }
    }

    /// <summary>Whether a larger, gradual loss fits about as well as this step.</summary>
    public bool MayBeGradual(Curve step)
    {
        Scored[] rivals = [.. _search.Try(_curves.Where(other => other != step), other => other == step || other.Kind == CurveKind.Ramp)];
        Scored own = Array.Find(rivals, one => one.Curve == step);
        return own.Size < 0 && Array.Exists(rivals, one => one.Size < own.Size && one.LogOdds > own.LogOdds - LogOddsOfSureShape);
    }

    /// <summary>A loss in the last days that is too uncertain to raise, and too likely to allow an all-clear.</summary>
    public Scored? SuspectedLoss()
    {
        const double LeastLogOdds = -2.3;
        const double LeastSize = 0.08;
        return _search.Try(_curves, curve => curve.Kind == CurveKind.Step && curve.Start >= Series.Count - ConfirmingDays)
            .Where(one => one.LogOdds > LeastLogOdds && one.Size <= -LeastSize)
            .OrderByDescending(one => one.LogOdds)
            .Cast<Scored?>()
            .FirstOrDefault();
    }

    private void Choose(List<Scored> curves)
    {
        _curves.Clear();
        curves.ForEach(Add);
    }

    private void Add(Scored one)
    {
        _curves.Add(one.Curve);
        _signs[one.Curve] = Math.Sign(one.Size);
    }

    private Term[] TermsOf(IEnumerable<Curve> curves) => [.. curves.SelectMany(curve => curve.Terms(Series))];

    private Fitted SizeOf(Curve curve, params double[] weights) =>
        _fit([.. new double[_curves.TakeWhile(other => other != curve).Sum(other => other.Parts.Length)], .. weights]);

    // The curves that could stand in for the one that a change is part of, or else that could be the change.
    private Scored[] RivalsOf(ChangeEstimate change, Curve? curve)
    {
        const int ReachDays = 120;
        int last = Series.FirstFrom(change.Through);
        int first = curve is null ? Series.FirstFrom(change.OnsetEarliest) : curve.Start - ReachDays;
        bool isLoss = curve is null ? change.Size < 0 : _signs[curve] < 0;
        return
        [
            .. _search.Try(_curves.Where(other => other != curve), other => first <= other.Start && other.Start <= last + 3)
                .Where(one => one.Size < 0 == isLoss && (curve is not null || one.Curve.Kind is CurveKind.Step or CurveKind.Ramp)),
        ];
    }

    // The search asks for more evidence than the daily watch does, so what the watch raised gets a second hearing.
    private void KeepIfBorneOut(ChangeEstimate change)
    {
        const double LeastLogOdds = -2;
        const double LeastOldSize = 0.065;
        if (change.Size > 0 || CurveOf(change) is not null || RivalsOf(change, null) is not [_, ..] rivals)
        {
            return;
        }

        Scored best = rivals.MaxBy(one => one.LogOdds);
        bool isNew = change.Through.PlusDays(ConfirmingDays) > Series[^1].Date;
        if ((isNew ? -best.Size >= CurveSearch.LeastSize : -best.Size >= LeastOldSize && best.LogOdds > LeastLogOdds)
            && !_curves.Contains(best.Curve))
        {
            Add(best);
            _unconfirmed.Add(best.Curve);
        }
    }
}
