using Gait.Analysis.Common;
using Gait.Model.Homes;
using Gait.Model.Records;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Gait.Analysis.Line;

/// <summary>The walks from one change of the line up to the next.</summary>
/// <param name="From">The place of its first walk in the record.</param>
/// <param name="Until">The place after its last.</param>
/// <param name="Setup">Stretches of one set-up are on one scale.</param>
/// <param name="Points">Null where the walks have no firing times.</param>
internal sealed record Stretch(int From, int Until, int Setup, FiringPoints? Points)
{
    /// <summary>A sensor has moved since the gateway got its settings, so the gateway may judge by a spacing that no longer holds.</summary>
    public bool FollowsMove { get; init; }

    /// <summary>Whether later settings that apply back to it are a calibration. Null where none do.</summary>
    public bool? CalibratedLater { get; init; }
}

/// <summary>
/// Cuts a record where a sensor moved or the gateway got another line, and finds the firing points of each stretch. The newest
/// calibration or tape measure gives the size, which is carried to every stretch that the unmoved sensors connect with it.
/// </summary>
internal sealed class Stretches
{
    /// <summary>Two sizes of a line that differ by less than this share are the same.</summary>
    private const double SameSize = 0.03;

    /// <summary>A resident's own pace seldom differs by this share between the fortnights on either side of a day.</summary>
    private const double MostWander = 0.07;

    private const int ComparedWalks = 250;

    private readonly UsableWalk[] _walks;
    private readonly SensorLine? _line;
    private readonly LocalDate[] _houseMoves;
    private readonly List<Stretch> _all = [];
    private readonly List<EquipmentEvent> _events = [];

    /// <param name="walks">In time order, flagged or not.</param>
    /// <param name="line">The home file's.</param>
    /// <param name="changesUtcMs">When the gateway got another line.</param>
    /// <param name="houseMoves">The days on which the resident moved house. Nothing is carried across them.</param>
    public Stretches(UsableWalk[] walks, SensorLine? line, IEnumerable<long> changesUtcMs, LocalDate[] houseMoves)
    {
        (_walks, _line, _houseMoves) = (walks, line, houseMoves);
        Range[] periods = [.. Periods(changesUtcMs)];
        FiringPoints?[] sizes = [.. periods.Select(AsStored)];
        FiringPoints? filed = line is not null && sizes is [.., { } last] && last.Sensors == line.Sensors.Count ? FiringPoints.Of(line) : null;
        bool gatewayLacksModel = filed is not null && line?.Model is not null && !walks[^1].IsCalibrated;
        if (filed is not null && !gatewayLacksModel && !IsOutdated(filed, sizes))
        {
            sizes[^1] = filed;
        }

        foreach ((Range period, FiringPoints? given) in periods.Zip(sizes))
        {
            AddPeriod(period, given);
        }

        if (gatewayLacksModel)
        {
            Begin(walks.Length, walks.Length, filed, isCalibrated: true);
        }
    }

    public IReadOnlyList<Stretch> All => _all;

    /// <summary>The moves and the changes of settings, in time order.</summary>
    public IReadOnlyList<EquipmentEvent> Events => _events;

    private int Setup => _all.Count == 0 ? 0 : _all[^1].Setup;

    private static bool AreAlike(FiringPoints one, FiringPoints other) =>
        Enumerable.Range(0, WalkShape.Ways).All(way => Math.Abs(Math.Log(one.LengthM(way) / other.LengthM(way))) < SameSize);

    private static double[] Speeds(IEnumerable<UsableWalk> walks, FiringPoints points) =>
        [.. walks.Select(walk => MeasuredLine.Measure(walk.Source, points, trustsTimes: true)?.Speed).OfType<double>()];

    // The home file describes the line as it was before the gateway's last settings.
    private bool IsOutdated(FiringPoints filed, FiringPoints?[] sizes) => !AreAlike(filed, sizes[^1]!)
        && ((_line?.Model is null && _walks[^1].IsCalibrated) || sizes.SkipLast(1).Any(size => size is not null && AreAlike(filed, size)));

    private bool IsFirstInNewHouse(int walk) =>
        walk > 0 && walk < _walks.Length && _houseMoves.Any(move => _walks[walk - 1].Date < move && move <= _walks[walk].Date);

    private IEnumerable<Range> Periods(IEnumerable<long> changesUtcMs)
    {
        var changes = new Queue<long>(changesUtcMs.Order());
        int start = 0;
        for (int i = 0; i < _walks.Length; i++)
        {
            bool changed = _walks[i].IsCalibrated != _walks[start].IsCalibrated || IsFirstInNewHouse(i);
            while (changes.TryPeek(out long changeUtcMs) && changeUtcMs <= _walks[i].UtcMs)
            {
                changes.Dequeue();
                changed = true;
            }

            if (changed && i > 0)
            {
                yield return start..i;
                start = i;
            }
        }

        if (_walks.Length > 0)
        {
            yield return start.._walks.Length;
        }
    }

    // The database keeps no earlier home file, but a walk's speed and times give the length that its gateway had been told.
    private FiringPoints? AsStored(Range period)
    {
        UsableWalk[] first = [.. Slice(period.Start.Value, period.End.Value).Where(walk => walk.Source.AtMs.Count > 0).Take(ShapeScan.LeastUsualWalks)];
        if (first.Length == 0 || first[0].Source.AtMs.Count is not (>= WalkShape.FewestSensors and <= WalkShape.MostSensors and var sensors))
        {
            return null;
        }

        return (_line?.Sensors.Count == sensors ? FiringPoints.Of(_line with { Model = null }) : FiringPoints.Even(sensors)).SizedBy(first);
    }

    private void AddPeriod(Range period, FiringPoints? given)
    {
        (int from, int until) = (period.Start.Value, period.End.Value);
        FoundMove[] moves = given is null ? [] : [.. SensorMoves.Find(_walks, period, PositionsCm(given))];
        int UntilMove(int index) => index < moves.Length ? moves[index].FirstWalk : until;

        int setup = Setup;
        Begin(from, UntilMove(0), given, _walks[from].IsCalibrated);
        if (from > 0)
        {
            _events.Add(new EquipmentEvent(_walks[from].Date, EquipmentEventKind.Recalibrated, null)
            {
                KeepsLevel = Setup == setup,
                MovedHouse = IsFirstInNewHouse(from),
            });
        }

        foreach ((int index, FoundMove move) in moves.Index())
        {
            FiringPoints? carried = Carry(_all[^1].Points!, move.Shift);
            FiringPoints points = carried ?? given!.Learn(Slice(move.FirstWalk, UntilMove(index + 1)));
            _all.Add(new Stretch(move.FirstWalk, UntilMove(index + 1), Setup + (carried is null ? 1 : 0), points) { FollowsMove = true });
            string? sensor = move.Shift?.Sensor is { } place ? MeasuredLine.NameOf(_line, place) : null;
            _events.Add(new EquipmentEvent(_walks[move.FirstWalk].Date, EquipmentEventKind.SensorMoved, sensor)
            {
                MovedCm = sensor is null ? null : move.Shift?.MovedCm,
                KeepsLevel = carried is not null,
            });
        }
    }

    private double[] PositionsCm(FiringPoints given) =>
        _line?.Sensors.Count == given.Sensors ? [.. _line.PositionsCm] : [.. given.Metres[0].Select(metres => 100 * metres)];

    // A habit bends the shape too, so the sensors that stayed cannot say where another has gone.
    private static FiringPoints? Carry(FiringPoints points, ShapeShift? shift) =>
        shift?.Sensor is { } sensor && points.StopGaps.All(gap => gap is null) ? points.After(shift.After, sensor) : null;

    /// <summary>Adds the first stretch under new settings, and brings those before it to its size if the line is the same.</summary>
    private void Begin(int from, int until, FiringPoints? given, bool isCalibrated)
    {
        Stretch? before = _all.LastOrDefault();
        if (given is not null && before?.Points is { } old && old.Sensors == given.Sensors && !IsFirstInNewHouse(from))
        {
            int lately = Math.Max(before.From, from - ComparedWalks);
            ShapeShift? shift = ShapeScan.SureShift(
                WalkShape.Of(_walks, lately..from, old.Sensors), WalkShape.Of(_walks, from..until, old.Sensors), PositionsCm(given));
            if ((shift is null ? old : Carry(old, shift)) is { } carried)
            {
                ArraySegment<UsableWalk> alike = Slice(shift is null ? lately : from, until);
                FiringPoints points = given.Learn(alike);
                double[] factors = FiringPoints.EachWay(way => Factor(alike, carried, points, way));
                double jump = Jump(Speeds(Slice(lately, from), old), Speeds(Slice(from, until).Take(ComparedWalks), carried));
                if (IsSameLine(factors, jump, isCalibrated))
                {
                    for (int i = _all.Count - 1; i >= 0 && _all[i].Setup == before.Setup; i--)
                    {
                        _all[i] = _all[i] with { Points = _all[i].Points?.Times(factors), CalibratedLater = isCalibrated };
                    }

                    _all.Add(new Stretch(from, until, Setup, points));
                    return;
                }
            }
        }

        _all.Add(new Stretch(from, until, before is null ? 0 : Setup + 1, given?.Learn(Slice(from, until))));
    }

    // How much faster the same walks read by the new points than by the old.
    private static double Factor(IEnumerable<UsableWalk> walks, FiringPoints old, FiringPoints points, int way) => walks
        .Where(walk => WalkShape.WayOf(walk.Source) == way)
        .Take(2 * ComparedWalks)
        .Select(walk => MeasuredLine.Measure(walk.Source, points, trustsTimes: true)?.Speed / MeasuredLine.Measure(walk.Source, old, trustsTimes: true)?.Speed)
        .OfType<double>()
        .DefaultIfEmpty(points.LengthM(way) / old.LengthM(way))
        .Median();

    private static double Jump(double[] before, double[] after) =>
        Math.Min(before.Length, after.Length) < ShapeScan.LeastUsualWalks ? 0 : Math.Log(after.Median() / before.Median());

    // A line that is put up again with even gaps of another length keeps its shape. New tape positions may mean that, so they are
    // never bridged. A calibration is, unless the times themselves jumped as the new length says that they should.
    private static bool IsSameLine(double[] factors, double jump, bool isCalibrated)
    {
        double change = factors.Average(Math.Log);
        bool wasPutUpAgain = Math.Abs(jump) > MostWander && -jump / change > 0.5;
        return Math.Abs(change) < SameSize || (isCalibrated && !wasPutUpAgain);
    }

    private ArraySegment<UsableWalk> Slice(int from, int until) => new(_walks, from, until - from);
}
