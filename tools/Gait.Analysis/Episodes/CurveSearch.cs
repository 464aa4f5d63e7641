using System.Numerics.Tensors;
using Gait.Analysis.Series;

namespace Gait.Analysis.Episodes;

/// <summary>
/// Finds the few curves that explain a series best under one noise model. A set of curves scores its marginal likelihood, less the
/// odds against each. The search adds the best curve, and then tries to replace each curve and each pair of neighbours.
/// </summary>
internal sealed class CurveSearch
{
    /// <summary>In m/s. A smaller change is not worth a reader's attention, however sure it is.</summary>
    public const double LeastSize = 0.04;

    private const int MostCurves = 40;
    private const double UsualSize = 0.09;
    private const double LogOddsPerShortfall = 50;

    /// <summary>
    /// A curve that falls short by less than this is tried together with a second, since a gain can hide the loss after it.
    /// </summary>
    private const double LeastLogOddsOfFirst = -5;

    private readonly DaySeries _series;
    private readonly CurveProducts _products;
    private readonly List<Curve> _parts;
    private readonly Dictionary<Curve, int> _partNumbers;
    private readonly Candidate[] _candidates;
    private readonly (double Own, double WithStep)[] _own;
    private readonly double[] _priorSds;
    private readonly Term[] _background;

    // Products are listed for the parts, then the background's terms, and last the days' values.
    private readonly double[][] _others;
    private readonly double[] _withValues;
    private readonly (double[], double[]) _buffers;

    // The rows of a Cholesky factor of the terms in the fit, extended to every part. A fit reuses those that it shares with the last.
    private readonly List<Row> _rows = [];
    private readonly Stack<double[]> _spare = [];
    private readonly Dictionary<int, double[]> _withTerm = [];

    /// <param name="series">The days.</param>
    /// <param name="model">Their noise.</param>
    /// <param name="earlier">A search of the same days, whose list of curves serves again.</param>
    public CurveSearch(DaySeries series, NoiseModel model, CurveSearch? earlier = null)
    {
        (_series, _parts, _partNumbers) = (series, earlier?._parts ?? [], earlier?._partNumbers ?? []);
        _candidates = earlier?._candidates ??
        [
            .. Curve.All(series).Select(curve => new Candidate(
                curve, Array.ConvertAll(curve.Parts, NumberOf), curve.LogOddsAgainst(series, true), curve.LogOddsAgainst(series, false))),
        ];
        _products = new CurveProducts(series, model.Wander, _parts);
        _own = [.. Enumerable.Range(0, _parts.Count).Select(_products.Of)];
        _priorSds = [.. _parts.Select(part => part.PriorSd())];
        _background = Regression.Background(series, model);
        _others = [.. _background.Select(term => term.Values), Array.ConvertAll(series.Days, day => day.Value)];
        _withValues = _products.With(_others[^1], _others);
        _buffers = (new double[_withValues.Length], new double[_withValues.Length]);
    }

    /// <summary>The best set that can be reached from <paramref name="start"/>, in the order of their first days.</summary>
    public List<Scored> Improve(IEnumerable<Curve> start)
    {
        List<Scored> chosen = [.. start.Select(curve => new Scored(curve, 0, 0, OddsAgainst: double.NaN))];
        chosen = Revise(chosen, _ => true);
        for (int round = 0; round < MostCurves && Best(chosen, near: null, LeastLogOddsOfFirst) is { } best; round++)
        {
            int before = chosen.Select(one => one.Curve.Start).Where(day => day <= best.Curve.Start).DefaultIfEmpty().Max();
            int after = chosen.Select(one => one.Curve.Start).Where(day => day > best.Curve.Start).DefaultIfEmpty(int.MaxValue).Min();
            List<Scored> more = Revise(
                best.LogOdds > 0 ? [.. chosen, best] : WithBest([.. chosen, best], best.Curve),
                curve => curve.Kind == CurveKind.Ramp || (before <= curve.Start && curve.Start <= after));
            if (LogOdds(more) <= LogOdds(chosen) + 1e-6)
            {
                break;
            }

            chosen = more;
        }

        return [.. chosen.OrderBy(one => one.Curve.Start)];
    }

    /// <summary>Every curve that passes the test, as one more beside <paramref name="others"/>.</summary>
    public IEnumerable<Scored> Try(IEnumerable<Curve> others, Func<Curve, bool> test, double leastLogOdds = double.MinValue)
    {
        Fit(others);
        (double[] scores, double[] explained) = _buffers;
        _withValues.CopyTo(scores, 0);
        Array.Clear(explained);
        foreach (Row row in _rows)
        {
            TensorPrimitives.MultiplyAdd(row.Values, -row.Values[^1], scores, scores);
            TensorPrimitives.MultiplyAdd(row.Values, row.Values, explained, explained);
        }

        foreach (Candidate candidate in _candidates)
        {
            if (test(candidate.Curve) && Score(candidate, scores, explained, leastLogOdds) is { } scored)
            {
                yield return scored;
            }
        }
    }

    private int NumberOf(Curve part)
    {
        if (_partNumbers.TryAdd(part, _parts.Count))
        {
            _parts.Add(part);
        }

        return _partNumbers[part];
    }

    // A curve is replaced only by one nearby or by a long one, which spares a long record most of the work.
    private Scored? Best(List<Scored> others, Curve? near, double leastLogOdds = 0)
    {
        const int NearDays = 200;
        Scored? best = null;
        foreach (Scored one in Try(others.Select(other => other.Curve), IsTried, leastLogOdds))
        {
            if (one.LogOdds > (best?.LogOdds ?? leastLogOdds) && Math.Abs(one.Size) >= LeastSize
                && !others.Exists(other => Clash(one, other)))
            {
                best = one;
            }
        }

        return best;

        bool IsTried(Curve curve) => near is null || curve.Days > NearDays / 2
            || (curve.Start >= near.Start - NearDays && curve.Start <= near.Start + near.Days + NearDays);

        // Two sudden curves within days of each other would only fit an odd day between them.
        static bool Clash(Scored one, Scored other) =>
            one.Curve.IsSudden == other.Curve.IsSudden && Math.Abs(one.Curve.Start - other.Curve.Start) < 4;
    }

    private List<Scored> WithBest(List<Scored> others, Curve near) => Best(others, near) is { } best ? [.. others, best] : others;

    private List<Scored> Revise(List<Scored> chosen, Func<Curve, bool> isNear)
    {
        chosen = ReplaceEach(chosen, isNear);
        Scored[] near = [.. chosen.Where(one => isNear(one.Curve)).OrderBy(one => one.Curve.Start)];
        foreach ((Scored first, Scored second) in near.Zip(near.Skip(1)))
        {
            List<Scored> rest = [.. chosen.Where(one => one != first && one != second)];
            if (rest.Count == chosen.Count - 2 && WithBest(WithBest(rest, second.Curve), first.Curve) is var other
                && !other.TrueForAll(one => chosen.Exists(old => old.Curve == one.Curve) && other.Count == chosen.Count)
                && LogOdds(other) > LogOdds(chosen) + 1e-6)
            {
                chosen = ReplaceEach(other, isNear);
            }
        }

        return chosen;
    }

    private List<Scored> ReplaceEach(List<Scored> chosen, Func<Curve, bool> isNear) => chosen
        .Where(one => isNear(one.Curve))
        .Aggregate(chosen, (present, old) => WithBest([.. present.Where(one => one.Curve != old.Curve)], old.Curve));

    private double LogOdds(List<Scored> chosen)
    {
        Fit(chosen.Select(one => one.Curve));
        return _rows.Sum(row => row.LogEvidence) - chosen.Sum(one => one.OddsAgainst);
    }

    private void Fit(IEnumerable<Curve> curves)
    {
        int[] terms =
        [
            .. Enumerable.Range(_parts.Count, _background.Length),
            .. curves.SelectMany(curve => curve.Parts).Select(part => _partNumbers[part]),
        ];
        int shared = _rows.Zip(terms).TakeWhile(pair => pair.First.Term == pair.Second).Count();
        _rows[shared..].ForEach(row => _spare.Push(row.Values));
        _rows.RemoveRange(shared, _rows.Count - shared);
        foreach (int number in terms[shared..])
        {
            double priorSd = number < _parts.Count ? _priorSds[number] : _background[number - _parts.Count].PriorSd;
            double[] values = _spare.TryPop(out double[]? spare) ? spare : new double[_withValues.Length];
            ProductsWith(number).CopyTo(values, 0);
            foreach (Row row in _rows)
            {
                TensorPrimitives.MultiplyAdd(row.Values, -row.Values[number], values, values);
            }

            double pivot = Math.Sqrt(Math.Max(0, values[number]) + (1 / (priorSd * priorSd)));
            TensorPrimitives.Divide(values, pivot, values);
            _rows.Add(new Row(number, values, (values[^1] * values[^1] / 2) - Math.Log(priorSd * pivot)));
        }
    }

    private double[] ProductsWith(int term)
    {
        if (!_withTerm.TryGetValue(term, out double[]? products))
        {
            double[] values = term < _parts.Count ? _parts[term].Terms(_series)[0].Values : _others[term - _parts.Count];
            _withTerm[term] = products = _products.With(values, _others);
        }

        return products;
    }

    // Null where the fitted sizes contradict the curve's kind, as a recovery that falls, and where it cannot reach the odds.
    private Scored? Score(Candidate candidate, double[] scores, double[] explained, double leastLogOdds)
    {
        int first = candidate.Parts[0];
        (double precision, double priorSd) = PrecisionOf(first);
        double size = scores[first] / precision;
        double fit = size * scores[first];
        double narrowing = precision * priorSd * priorSd;
        if (candidate.Parts is [_, int recovery])
        {
            double shared = _own[recovery].WithStep;
            foreach (Row row in _rows)
            {
                shared -= row.Values[first] * row.Values[recovery];
            }

            (double ownPrecision, priorSd) = PrecisionOf(recovery);
            double left = ownPrecision - (shared * shared / precision);
            double fading = (scores[recovery] - (shared * size)) / left;
            size += fading * (1 - (shared / precision));
            fit += fading * fading * left;
            narrowing *= left * priorSd * priorSd;
            if (fading > -LeastSize)
            {
                return null;
            }
        }

        if ((fit / 2) - candidate.AgainstLoss < leastLogOdds)
        {
            return null;
        }

        // Wander and seasons mimic a small change, so the odds against one rise below the size that matters.
        double against =
            (size < 0 ? candidate.AgainstLoss : candidate.AgainstGain) + (LogOddsPerShortfall * Math.Max(0, UsualSize - Math.Abs(size)));
        return size < 0 || candidate.Curve.Kind is CurveKind.Step or CurveKind.Ramp or CurveKind.Trough
            ? new Scored(candidate.Curve, size, ((fit - Math.Log(narrowing)) / 2) - against, against)
            : null;

        (double, double) PrecisionOf(int part)
        {
            double sd = _priorSds[part];
            return (Math.Max(0, _own[part].Own - explained[part]) + (1 / (sd * sd)), sd);
        }
    }

    private sealed record Candidate(Curve Curve, int[] Parts, double AgainstLoss, double AgainstGain);

    private sealed record Row(int Term, double[] Values, double LogEvidence);
}

/// <param name="Curve">What was tried.</param>
/// <param name="Size">The sum of its coefficients, in m/s.</param>
/// <param name="LogOdds">For it, after the days are seen.</param>
/// <param name="OddsAgainst">The log of the odds against it before.</param>
internal readonly record struct Scored(Curve Curve, double Size, double LogOdds, double OddsAgainst);
