using System.Globalization;
using Gait.Analysis.Common;
using Gait.Analysis.Geometry;
using Gait.Model.Homes;
using Gait.Model.Messages;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Quality;

/// <summary>Sensors that have moved since the line was last set up, or else gaps that do not fit the tape measure.</summary>
internal static class SpacingFaults
{
    private const int LeastWalks = 12;
    private const int LatestWalks = 200;

    /// <summary>A third of the usual spacing. Sensors that are put up with care fire within half of this.</summary>
    private const double FarOffCm = 20;

    public static IEnumerable<LineFault> Of(Observations observations)
    {
        if (observations.Home.Line is not { } line)
        {
            return [];
        }

        EquipmentEvent[] events = [.. observations.Line.Events];
        int setUp = Array.FindLastIndex(events, happening => happening.Kind == EquipmentEventKind.Recalibrated);
        LineFault[] moved =
        [
            .. events.Skip(setUp + 1).Where(happening => happening.Kind == EquipmentEventKind.SensorMoved)
                .GroupBy(move => move.Sensor)
                .Select(moves => Moved([.. moves], line)),
        ];
        return moved.Any(fault => fault.Stands) ? moved : [.. moved, .. OffTape(observations, line, setUp < 0 ? null : events[setUp].Date)];
    }

    private static LineFault Moved(EquipmentEvent[] moves, SensorLine line)
    {
        string what = string.Join(' ', moves.Select(move => $"About {InWords(move.Date)}, {move.Describe()}."));
        string effect = moves[0].KeepsLevel
            ? "The speeds after that are measured by the three sensors that stayed, and can be compared with those before."
            : "The speeds after that may be on another scale than those before.";
        double netCm = moves.Sum(move => move.MovedCm ?? 0);
        bool isAside = Math.Abs(netCm) > SensorMoves.BackWithinCm;
        bool stands = !moves[0].KeepsLevel || moves.Length == 1 || isAside;
        if (isAside)
        {
            (string first, string last) = (line.Sensors[0], line.Sensors[^1]);
            string way = moves[0].Sensor == first
                ? $"{(netCm > 0 ? "nearer to" : "further from")} {last}"
                : $"{(netCm > 0 ? "further from" : "nearer to")} {first}";
            what += $" It fires {Number(Math.Abs(netCm))} cm {way} than it did.";
        }

        var fault = new LineFault(new Alert(AlertNames.SensorMoved, moves[0].Sensor), $"{what} {effect}", stands);
        return fault with { Advice = fault.Advice with { SkewsSpeed = !moves[0].KeepsLevel } };
    }

    private static IEnumerable<LineFault> OffTape(Observations observations, SensorLine line, LocalDate? setUpOn)
    {
        WalkShape[] shapes =
            [.. WalkShape.Of(observations.WalksAsStored, ..).Where(shape => setUpOn is null || shape.Date > setUpOn).TakeLast(LatestWalks)];
        if (shapes.Length < LeastWalks)
        {
            yield break;
        }

        var usual = new UsualShape(shapes);
        double lengthCm = line.PositionsCm[^1] - line.PositionsCm[0];
        double[] tapeCm = [.. line.PositionsCm.Skip(1).Zip(line.PositionsCm, (next, cm) => next - cm)];
        (int Way, double[] GapsCm)[] ways =
        [
            .. from way in Enumerable.Range(0, WalkShape.Ways)
               where usual.Centre(way) is not null && shapes.Count(shape => shape.Way == way) >= LeastWalks
               let inner = usual.Centre(way).GetValueOrDefault()
               select (way, new[] { inner.X * lengthCm, (inner.Y - inner.X) * lengthCm, (1 - inner.Y) * lengthCm }),
        ];
        double[] Excess(double[] gapsCm) => [.. gapsCm.Zip(tapeCm, (cm, tape) => cm - tape)];
        (int Way, double[] GapsCm)[] far = [.. ways.Where(way => Excess(way.GapsCm).Any(cm => Math.Abs(cm) >= FarOffCm))];
        if (far.Length == 0)
        {
            yield break;
        }

        string walked = string.Join(", and into ", far.Select(way => $"{Gaps(way.GapsCm)} toward {line.Sensors[way.Way == 0 ? ^1 : 0]}"));
        string positions = string.Join(", ", Enumerable.Range(0, WalkShape.Sensors).Select(sensor =>
            Math.Round(line.PositionsCm[0] + ways.Average(way => way.GapsCm.Take(sensor).Sum())).ToString(CultureInfo.InvariantCulture)));
        bool skews = !far.All(way => IsOfMiddleSensors(Excess(way.GapsCm)))
            || observations.History.Alerts.Any(raised => raised is { Alert.Name: AlertNames.SpacingMismatch, UntilUtcMs: null });
        var fault = new LineFault(
            new Alert(AlertNames.SpacingMismatch),
            $"The line's spacing is far from the tape measure, which gives gaps of {Gaps(tapeCm)}. The times of the latest "
            + $"{Count(shapes.Length, "walk")} that all four sensors saw divide it into {walked}. "
            + (skews ? "Speeds may be wrong. " : "The middle sensors account for that, and the outer ones set the speeds. ")
            + $"If nobody stops under the line, and its outer sensors are {Number(lengthCm)} cm apart, "
            + $"the line.positionsCm that fit are [{positions}].",
            Stands: true);
        yield return fault with { Advice = fault.Advice with { SkewsSpeed = skews } };
    }

    // A stop or an outer sensor changes one gap at the cost of both others, and a stop never shortens the middle one alone.
    private static bool IsOfMiddleSensors(double[] excessCm) =>
        excessCm.Min(Math.Abs) < excessCm.Max(Math.Abs) / 4 || excessCm[1] <= -excessCm.Max(Math.Abs);

    private static string Gaps(double[] gapsCm) => $"{List([.. gapsCm.Select(cm => Number(cm))])} cm";
}
