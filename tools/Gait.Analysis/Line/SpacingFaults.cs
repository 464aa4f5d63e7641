using System.Globalization;
using Gait.Analysis.Common;
using Gait.Model.Conditions;
using Gait.Model.Homes;
using Gait.Model.Messages;
using Gait.Model.Time;
using NodaTime;
using static Gait.Analysis.Common.Wording;

namespace Gait.Analysis.Line;

/// <summary>Sensors that have moved since the line was last set up, or else gaps that do not fit the tape measure.</summary>
internal static class SpacingFaults
{
    private const int LeastWalks = 12;
    private const int LatestWalks = 200;

    /// <summary>A third of the usual spacing. Sensors that are put up with care fire within half of this.</summary>
    private const double FarOffCm = 20;

    public static IEnumerable<Condition> Of(Observations observations)
    {
        if (observations.Home.Line is not { } line)
        {
            return [];
        }

        // New settings for the line end its faults: the installer has taken it as it now hangs.
        LocalDate[] setUpOn = [.. observations.Line.Events.Where(one => one.Kind == EquipmentEventKind.Recalibrated).Select(one => one.Date)];
        LocalDate? NextSetUp(EquipmentEvent move) => setUpOn.Cast<LocalDate?>().FirstOrDefault(date => date > move.Date);
        Condition[] moved =
        [
            .. observations.Line.Events.Where(happening => happening.Kind == EquipmentEventKind.SensorMoved)
                .GroupBy(move => (move.Sensor, Until: NextSetUp(move)))
                .Select(moves => Moved([.. moves], moves.Key.Until, line, observations.Calendar)),
        ];

        // A line sensor that fires by itself spoils the gaps, wherever it hangs.
        bool gapsAreSpoiled = observations.History.Alerts.Any(raised =>
            raised is { Alert.Name: AlertNames.SensorChattering, UntilUtcMs: null } && line.Sensors.Contains(raised.Alert.Sensor));
        return gapsAreSpoiled || moved.Any(fault => fault.Stands)
            ? moved
            : [.. moved, .. OffTape(observations, line, setUpOn.Cast<LocalDate?>().LastOrDefault())];
    }

    private static Condition Moved(EquipmentEvent[] moves, LocalDate? setUpOn, SensorLine line, LocalCalendar calendar)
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

        return new Condition(Catalogue.SensorMoved)
        {
            Sensor = moves[0].Sensor,
            FromUtcMs = calendar.StartUtcMs(moves[0].Date),
            UntilUtcMs = (stands ? setUpOn : moves[^1].Date) is { } end ? calendar.StartUtcMs(end) : null,
            Evidence = $"{what} {effect}",
            SpeedsAreSound = moves[0].KeepsLevel,
        };
    }

    private static IEnumerable<Condition> OffTape(Observations observations, SensorLine line, LocalDate? setUpOn)
    {
        WalkShape[] shapes =
        [
            .. WalkShape.Of(observations.WalksAsStored, .., line.Sensors.Count)
                .Where(shape => setUpOn is null || shape.Date > setUpOn).TakeLast(LatestWalks),
        ];

        // Stops say nothing of the spacing, unless nearly every walk has one. Then a gap may as well be wider than taped.
        HashSet<long> stops = [.. observations.Line.Walks.TakeLast(2 * LatestWalks).Where(walk => walk.HadStop).Select(walk => walk.Walk.UtcMs)];
        WalkShape[] even = Array.FindAll(shapes, shape => !stops.Contains(shape.UtcMs));
        shapes = 4 * even.Length > shapes.Length ? even : shapes;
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
               let shares = FiringPoints.Shares(usual.Centre(way).GetValueOrDefault(), line.Sensors.Count)
               select (way, shares.Skip(1).Zip(shares, (next, share) => (next - share) * lengthCm).ToArray()),
        ];
        double[] Excess(double[] gapsCm) => [.. gapsCm.Zip(tapeCm, (cm, tape) => cm - tape)];
        (int Way, double[] GapsCm)[] far = [.. ways.Where(way => Excess(way.GapsCm).Any(cm => Math.Abs(cm) >= FarOffCm))];

        // Sensors fire a little early either way, so the two directions differ. Positions halfway between them are the best there are.
        double[] fittingCm = [.. tapeCm.Select((_, gap) => ways.Select(way => way.GapsCm[gap]).DefaultIfEmpty().Average())];
        if (far.Length == 0 || Excess(fittingCm).All(cm => Math.Abs(cm) < FarOffCm / 4))
        {
            yield break;
        }

        string walked = string.Join(", and into ", far.Select(way => $"{Gaps(way.GapsCm)} toward {line.Sensors[way.Way == 0 ? ^1 : 0]}"));
        string positions = string.Join(", ", Enumerable.Range(0, line.Sensors.Count).Select(sensor =>
            Math.Round(line.PositionsCm[0] + fittingCm.Take(sensor).Sum()).ToString(CultureInfo.InvariantCulture)));
        bool skews = !far.All(way => IsOfMiddleSensors(Excess(way.GapsCm)))
            || observations.History.Alerts.Any(raised => raised is { Alert.Name: AlertNames.SpacingMismatch, UntilUtcMs: null });
        yield return new Condition(Catalogue.SpacingMismatch)
        {
            FromUtcMs = shapes[0].UtcMs,
            FoundUtcMs = shapes[^1].UtcMs,
            SpeedsAreSound = !skews,
            Evidence = $"The line's spacing is far from the tape measure, which gives gaps of {Gaps(tapeCm)}. The times of the latest "
                + $"{Count(shapes.Length, "walk")} that all its sensors saw divide it into {walked}. "
                + (skews ? "Speeds may be wrong. " : "The middle sensors account for that, and the outer ones set the speeds. ")
                + $"If nobody stops under the line, and its outer sensors are {Number(lengthCm)} cm apart, "
                + $"the line.positionsCm that fit are [{positions}].",
        };
    }

    // A stop or an outer sensor changes one gap at the cost of both others, and a stop never shortens the middle one alone.
    private static bool IsOfMiddleSensors(double[] excessCm) =>
        excessCm.Length > 2 && (excessCm.Min(Math.Abs) < excessCm.Max(Math.Abs) / 4 || excessCm[1] <= -excessCm.Max(Math.Abs));

    private static string Gaps(double[] gapsCm) => $"{List([.. gapsCm.Select(cm => Number(cm))])} cm";
}
